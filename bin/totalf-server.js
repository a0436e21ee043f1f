#!/usr/bin/env node
const { main } = require('../dist/cli.cjs');

main(['server', ...process.argv.slice(2)]);
