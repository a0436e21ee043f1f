#!/usr/bin/env node
import { createRequire } from 'node:module';

const { launch } = createRequire(import.meta.url)('../dist/launch.cjs');

await launch(process.argv.slice(2));
