/** Each command and option that release 1.0 documents, with the status and the output that 1.0 gives. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { LAUNCHER } from '../../support/totalf.js';

const NAT = 'nat : type. z : nat. s : nat -> nat.\n';
const PLUS = `plus : nat -> nat -> nat -> type. %mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%worlds () (plus _ _ _). %total M (plus M _ _).\n`;
const ZERO = `zero : {N:nat} plus N z N -> type. %mode zero +N -D.
zero/z : zero z plus/z.
%worlds () (zero _ _). %total N (zero N _).\n`;
const projectOf = (path) =>
  JSON.stringify({ version: 1, developments: [{ name: 'all', paths: [path], require: ['plus'] }] });

const FILES = {
  'proofs/nat.elf': NAT,
  'proofs/plus.elf': PLUS,
  'proofs/sources.cfg': 'nat.elf\nplus.elf\n',
  'plus.elf': NAT + PLUS,
  'zero.elf': NAT + PLUS + ZERO,
  'trust.elf': NAT + PLUS + ZERO.replace('%total', '%trustme %total'),
  'loop.elf': `${NAT}p : nat -> type. %tabled p. - : p N <- p N. - : p z.`,
  'endless.elf': 'loop : type. - : loop <- loop. %query 1 1 loop.',
  'totalf.json': projectOf('proofs/sources.cfg'),
  'other.json': projectOf('zero.elf'),
};

/** Starts a line as a shell would split it. `printed.text` is standard output and standard error together. */
function launch(folder, line) {
  const args = Array.from(line.matchAll(/'(.*?)'|\S+/g), ([word, quoted]) => quoted ?? word);
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd: folder, env: { ...process.env, NO_COLOR: '1' } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { text: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed.text += text));
  return { child, printed };
}

async function run(folder, line, input = '') {
  const { child, printed } = launch(folder, line);
  child.stdin.on('error', () => undefined).end(input);
  const [status] = await once(child, 'close');
  return [status, printed.text];
}

test.each([
  ['--help', 0, /verify.*explain.*lsp.*query.*prove.*pin.*check.*show.*run.*print.*server/s],
  ['--version', 0, /^\d+\.\d+\.\d+\S*\n$/],
  ...'verify check show run query prove print pin lsp'.split(' ').map((name) => [`${name} --help`, 0, /--timeout/]),
  ['explain --help', 0, /Give the cause/],
  ['server --help', 0, /twelf-server/],
  ['verify plus.elf', 0, /^Verified: 1 theorem total\n$/],
  ['verify proofs/nat.elf proofs/plus.elf', 0, /1 theorem total/],
  ['verify proofs/sources.cfg', 0, /1 theorem total/],
  ['verify --total proofs', 0, /1 theorem certified/],
  ['verify --total proofs/nat.elf', 1, /no theorem/],
  ['verify zero.elf', 1, /zero has 1 missing case/],
  ['verify none.elf', 2, /cannot read none.elf/],
  ['verify', 0, /1 theorem total/],
  ['verify --total', 0, /1 theorem certified/],
  ['verify --config other.json', 1, /zero has 1 missing case/],
  ['verify plus.elf --require plus', 0, /1 theorem certified/],
  ['verify plus.elf --require plus zero', 1, /the required theorem zero is missing/],
  ['verify trust.elf', 1, /--unsafe/],
  ['verify --unsafe --total trust.elf', 0, /1 certified, 1 assumed/],
  ['verify --verbose plus.elf', 0, /^total +plus\n/],
  ['verify --timings plus.elf', 0, /coverage/],
  ['verify --total --jobs 2 plus.elf', 0, /1 theorem certified/],
  ['verify --timeout 1 endless.elf', 3, /limit\/timeout/],
  ['verify --log-level info plus.elf', 0, /"msg":"loaded"/],
  ['verify zero.elf --format text', 1, /^zero.elf:8:24: error/],
  ['verify zero.elf --format json', 1, /^\{\n {2}"version": 1,\n {2}"ok": false/],
  ['verify --bogus --format json', 2, /"code": "usage\/invalid"/],
  ['verify zero.elf --format sarif', 1, /"version": "2.1.0"/],
  ['verify zero.elf --format github', 1, /^::error file=zero.elf,line=8/],
  ['verify zero.elf --format junit', 1, /<testsuites name="totalf" tests="2" failures="1"/],
  ['check euclid.m2', 0, /certified gcd/],
  ['check euclid.m2 --format json', 0, /"statement"/],
  ['check assumed.m2', 1, /assum/],
  ['check assumed.m2 --allow-assumptions', 0, /assumed/],
  ['check euclid.m2 --against plus.elf', 1, /error/],
  ['show euclid.m2', 0, /theorem monus.*theorem gcd/s],
  ['show euclid.m2 monus', 0, /^theorem monus(?!.*theorem gcd)/s],
  ["run gcd 'succ (succ (succ (succ zero)))' 'succ (succ zero)' --from euclid.m2", 0, /succ \(succ zero\)/],
  ["query 'D : plus X Y (s z)' plus.elf", 0, /D = plus\/s plus\/z.*2 solutions/s],
  ["query 'plus z z (s z).' proofs", 1, /no solution/],
  ['query nat plus.elf', 0, /Stopped after 100 solutions/],
  ['query nat plus.elf --limit 2', 0, /Stopped after 2 solutions/],
  ["query 'plus X Y z' plus.elf --all", 0, /1 solution\n$/],
  ["query 'D : plus z z N' plus.elf --implicit", 0, /D = plus\/z z/],
  ["query 'plus z z N' plus.elf --format json", 0, /"N": "z".*"exhausted": true/s],
  ["query 'p N' loop.elf --tabled --strategy variant", 0, /N = z/],
  ["query 'p N' loop.elf --stages 3 --strategy subsumption --strengthen", 0, /N = z/],
  ["query 'p N' loop.elf --timeout 1", 3, /limit\//],
  ['query plus.elf', 0, /N = s z/, 'plus z (s z) N.\n'],
  ['prove zero zero.elf', 0, /^zero\/s : zero \(s N\) \(plus\/s D\)/],
  ['prove zero zero.elf --steps 1', 1, /prover\/no-proof/],
  ['prove plus trust.elf --unsafe', 0, /plus lacks no case/],
  ['print proofs', 0, /^plus\/z : plus z N N\.$/m],
  ['print --implicit plus.elf', 0, /^plus\/z : \{N:nat\} plus z N N\.$/m],
  ['explain', 0, /coverage\/missing-case/],
  ['explain coverage/missing-case', 0, /^coverage\/missing-case/],
  ['server', 0, /%% OK %%\n.*plus\/s.*%% OK %%\n/s, 'loadFile plus.elf\n'],
])('totalf %s', async (line, status, output, input = '') => {
  const folder = folderWith(FILES);
  for (const name of ['euclid.m2', 'assumed.m2']) copyFileSync(`test/fixtures/release-1.0/${name}`, join(folder, name));
  expect(await run(folder, line, input)).toEqual([status, expect.stringMatching(output)]);
});

test('the command lines that write files', async () => {
  const folder = folderWith(FILES);
  for (const [line, output] of [
    ['prove zero zero.elf --write', /Wrote the proof at zero.elf:7/],
    ['verify --total --certificate zero.m2 zero.elf', /2 theorems certified/],
    ['check zero.m2 --against zero.elf', /certified plus.*certified zero/s],
    ["run plus 's z' z --from zero.m2 --derivation", /plus\/s plus\/z/],
    ['verify --certificate zero.m2 zero.elf --theorem plus', /2 theorems certified/],
    ['check zero.m2', /1 theorem certified/],
    ['verify --total --format github --html proofs.html --timeout 1800', /1 theorem certified/],
    ['pin', /Pinned 1 theorem in totalf.pins.json/],
    ['pin', /Pinned 1 theorem in totalf.pins.json/],
    ['verify', /1 theorem total/],
  ])
    expect([line, ...(await run(folder, line))]).toEqual([line, 0, expect.stringMatching(output)]);
  expect(readFileSync(join(folder, 'proofs.html'), 'utf8')).toMatch(/^<!doctype html>/);
});

const INITIALIZE = JSON.stringify({
  jsonrpc: '2.0',
  id: 1,
  method: 'initialize',
  params: { processId: null, rootUri: null, capabilities: {} },
});

test.each([
  ['verify --watch proofs/sources.cfg', /1 theorem total/],
  ['verify --watch --total', /1 theorem certified/],
  ['lsp --stdio', /"hoverProvider"/],
  [`lsp --stdio --timeout 5 --unsafe --clientProcessId ${process.pid}`, /"hoverProvider"/],
])('a command line that keeps running (%#)', async (line, output) => {
  const { child, printed } = launch(folderWith(FILES), line);
  child.stdin.write(`Content-Length: ${INITIALIZE.length}\r\n\r\n${INITIALIZE}`);
  await expect.poll(() => printed.text, { timeout: 30_000 }).toMatch(output);
  expect(child.exitCode).toBe(null);
});
