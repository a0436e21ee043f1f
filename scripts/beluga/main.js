// Exports each development, has a given Beluga check the export, and counts the theorems that it confirms.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { confirm } from './confirm.js';

const USAGE = 'usage: npm run beluga -- --beluga PROGRAM [--timeout SECONDS] [--theorem NAME]… [--proofs] PATH…';
const TOTALF = fileURLToPath(new URL('../../bin/totalf.js', import.meta.url));
const OPTIONS = {
  beluga: { type: 'string' },
  timeout: { type: 'string', default: '600' },
  theorem: { type: 'string', multiple: true, default: [] },
  proofs: { type: 'boolean', default: false },
};

function stop(message) {
  console.error(message);
  process.exit(2);
}

function parsed() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return stop(`${error.message}\n${USAGE}`);
  }
}

const { values, positionals: paths } = parsed();
if (!values.beluga || paths.length === 0 || !(Number(values.timeout) > 0)) stop(USAGE);
const folder = mkdtempSync(join(tmpdir(), 'totalf-beluga-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = join(folder, 'export.bel');

/** A path that ends in `.bel` is an export already. */
function exportOf(path) {
  if (path.endsWith('.bel')) return readFileSync(path, 'utf8');
  const choice = [...values.theorem.map((name) => `--theorem=${name}`), ...(values.proofs ? ['--proofs'] : [])];
  const command = [TOTALF, 'export', path, '--to', 'beluga', '--unsafe', '-o', file, ...choice];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: Infinity });
  if (status === 0) return readFileSync(file, 'utf8');
  console.error(stderr);
  return undefined;
}

function runBeluga(text) {
  writeFileSync(file, text);
  const limits = { encoding: 'utf8', maxBuffer: Infinity, timeout: Math.ceil(Number(values.timeout) * 1000) };
  const { status, stdout, stderr, error } = spawnSync(values.beluga, ['-print', file], limits);
  if (error?.code === 'ETIMEDOUT') return { message: 'no answer in time' };
  if (error) stop(`cannot run ${values.beluga}: ${error.message}`);
  if (status === 0) return undefined;
  const output = `${stderr}${stdout}`.replace(/^## Type Reconstruction.*$/gm, '');
  const line = /export\.bel, line (\d+)/.exec(output)?.[1];
  const message = output
    .replaceAll(file, '')
    .replace(/\s+/g, ' ')
    .replace(/^[ ,]+/, '')
    .slice(0, 400);
  return { message, line: line && Number(line), isSyntax: /parse error|lexical error/i.test(output) };
}

function summary({ confirmed, theorems, exported }) {
  return `${confirmed} of ${theorems} theorems confirmed, ${theorems - exported} left out`;
}

const sum = { theorems: 0, exported: 0, confirmed: 0 };
for (const path of paths) {
  const text = exportOf(path);
  if (text === undefined) {
    console.log(`${path}: not exported`);
    process.exitCode = 1;
    continue;
  }
  const result = confirm(text, runBeluga);
  console.log(`${path}: ${summary(result)}`);
  for (const { names, message } of result.refusals) console.log(`  refused ${names.join(', ')}: ${message}`);
  if (result.refusals.length > 0) process.exitCode = 1;
  for (const key of Object.keys(sum)) sum[key] += result[key];
}
if (paths.length > 1) console.log(`In all: ${summary(sum)}`);
