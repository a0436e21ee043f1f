#!/usr/bin/env node
import { main } from '../dist/cli.js';

await main(['server', ...process.argv.slice(2)]);
