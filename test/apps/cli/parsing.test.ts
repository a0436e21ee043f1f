import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../../src/apps/cli/commands.js';
import { formatIn, parse } from '../../../src/apps/cli/parse.js';
import { paintFor } from '../../../src/apps/cli/terminal.js';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

const wordsOf = (line) => line.split(' ').filter(Boolean);
const parsed = async (line) => (await parse(COMMANDS, wordsOf(line))).values;

test('each file in commands/ is a command', () => {
  expect(COMMANDS.map(({ name }) => `${name}.ts`).sort()).toEqual(readdirSync('src/apps/cli/commands').sort());
});

test.each([
  [
    'verify a.elf --require p 1.0 --verbose --require=-q -- --b.elf',
    { paths: ['a.elf', '--b.elf'], require: ['p', '1.0', '-q'] },
  ],
  ['verify 007 1e3 0x10 -1 1.50', { paths: ['007', '1e3', '0x10', '-1', '1.50'] }],
  ['verify a.elf - help verify', { paths: ['a.elf', '-', 'help', 'verify'] }],
  ['verify --total false --unsafe true', { total: true, unsafe: true, paths: ['false', 'true'] }],
  ['verify -- --help --total', { paths: ['--help', '--total'], total: false }],
  ['verify --timeout 1 --timeout=2 --format json --format text', { timeout: 2, format: 'text' }],
  ['verify --require p q a.elf --format json', { require: ['p', 'q'], paths: ['a.elf'] }],
  ['verify --require=p a.elf', { require: ['p'], paths: ['a.elf'] }],
  ['verify --theorem p --require q a.elf', { theorem: ['p'], require: ['q'], paths: ['a.elf'] }],
  ['verify --require p q', { require: ['p', 'q'], paths: [] }],
  ['verify --require p --require package.json', { require: ['p', 'package.json'], paths: [] }],
  ['verify a.elf --require p b.elf', { require: ['p', 'b.elf'], paths: ['a.elf'] }],
  ['check --against a.elf package.json', { against: ['a.elf'], file: 'package.json' }],
  ['prove help a.elf', { theorem: 'help', paths: ['a.elf'] }],
  ['run neg -1 help --from c', { inputs: ['-1', 'help'] }],
  ['show c help', { theorem: 'help' }],
])('%s', async (line, values) => {
  expect(await parsed(line)).toMatchObject(values);
});

test.each([
  ['', 'name a command'],
  ['--total verify a.elf', 'name a command first'],
  ['--version verify a.elf', 'name a command first'],
  ['verfy', 'there is no command verfy'],
  ['help verfy', 'there is no command verfy'],
  ['verify --totl', 'unknown argument: totl'],
  ['verify --total=1 a.elf', 'argument unexpected for: total'],
  ['verify --total --no-total a.elf', 'unknown argument: no-total'],
  ['verify --no-require', 'unknown argument: no-require'],
  ['verify --require.x p', 'unknown argument: require.x'],
  ['verify a.elf --paths b.elf', 'unknown argument: paths'],
  ['verify a.elf --get-yargs-completions', 'unknown argument'],
  ["verify a.elf --require='p'", 'unknown argument'],
  ['verify a.elf --help', 'goes with no other argument'],
  ['verify a.elf --version', 'goes with no other argument'],
  ['verify --config a --config b', '--config is given more than once'],
  ['verify --format xml --format json', 'Given: "xml", Choices: "text", "json"'],
  ['verify --timeout 0', '--timeout takes a positive number, not `0`'],
  ['verify --jobs 1.5 --jobs 1', '--jobs takes a positive whole number, not `1.5`'],
  ['verify --certificate', 'not enough arguments following: certificate'],
  ['verify --certificate= a.elf', '--certificate needs a value'],
  ['verify --require= a.elf', '--require needs a value'],
  ['verify a.elf --require --require p', 'not enough arguments following: require'],
  ['check', 'missing <file>'],
  ['check a -- b', 'unexpected argument `b`'],
  ['pin help', 'unexpected argument `help`'],
])('`%s` is wrong usage', async (line, message) => {
  await expect(parsed(line)).rejects.toMatchObject({
    code: 'usage/invalid',
    message: expect.stringContaining(message),
  });
});

test.each(COMMANDS.map((command) => [command.name, command]))('`%s` loses no word', async (name, command) => {
  const options = Object.keys(command.options).map((option) => `--${option}`);
  const names = ['_', '$0', '--', '', '__proto__', 'constructor', 'help', 'h', ...Object.keys(command.positionals)];
  const strange = [
    ...names.flatMap((key) => [`--${key}`, `--${key}=x`, `-${key}`]),
    ...options.flatMap((option) => [`${option}.x`, `--no-${option.slice(2)}`, option.slice(1)]),
  ];
  const plain = ['a.elf', 'help', 'true', 'false', '-', '-1', '007', 'verify', '---', 'a=b'];
  const line = fc.uniqueArray(
    fc.oneof(...[plain, plain, [...options, '--'], strange].map((some) => fc.constantFrom(...some))),
    {
      minLength: 2,
      maxLength: 4,
    },
  );
  const property = fc.asyncProperty(line, async (args) => {
    const result = await parse(COMMANDS, [name, ...args]).catch(
      (error) => void expect(error.code).toBe('usage/invalid'),
    );
    if (result === undefined) return;
    const kept = Object.values(result.values).flat();
    const isKept = (word) =>
      kept.includes(word) || kept.includes(Number(word)) || (options.includes(word) && result.values[word.slice(2)]);
    expect(args.filter((word) => word !== '--' && !isKept(word))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  'verify --total=1 none.elf',
  'verify a.elf --paths broken.elf',
  'verify broken.elf help --require x',
  'verify a.elf - --require plus',
  'verify a.elf --no-require',
  'verify broken.elf -h',
])('`%s` exits with 2', async (line) => {
  const folder = folderWith({ 'a.elf': TOTAL_PLUS, 'broken.elf': 'a : b.' });
  expect((await totalf(folder, ...wordsOf(line))).status).toBe(2);
});

test('--require may come before the path', async () => {
  const folder = folderWith({ proofs: TOTAL_PLUS });
  expect((await totalf(folder, 'verify', '--require', 'plus', 'proofs')).status).toBe(0);
  expect((await totalf(folder, 'verify', '--require', 'plus', 'times', 'proofs')).status).toBe(1);
});

test('the format of a refusal is the last one that is an option', () => {
  expect(formatIn(wordsOf('verify --bogus --format junit --format=json -- --format sarif'))).toBe('json');
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, {}, false],
  [false, { FORCE_COLOR: '1' }, true],
])('on a terminal: %s, with %j, colour: %s', (isTTY, environment, expected) => {
  expect(paintFor({ isTTY }, environment)('red', 'text').includes('\x1b[')).toBe(expected);
});
