import fc from 'fast-check';
import { expect, test } from 'vitest';
import { valuesOf } from '../../../src/apps/cli/command.js';
import { COMMANDS } from '../../../src/apps/cli/commands.js';
import { fullParse } from '../../../src/apps/cli/full-parse.js';
import { quickParse } from '../../../src/apps/cli/quick-parse.js';
import { paintFor } from '../../../src/apps/cli/terminal.js';

function attempt(parse) {
  try {
    return valuesOf(parse());
  } catch (error) {
    return error.code;
  }
}

const parsed = (...argv) => valuesOf(quickParse(COMMANDS, argv) ?? fullParse(COMMANDS, argv));

test.each(COMMANDS.map((command) => [command.name, command]))('both parsers read `%s` alike', (name, command) => {
  const options = Object.entries(command.options).flatMap(([option, { type, choices }]) => {
    const value = choices?.at(-1) ?? '2';
    if (type === 'list') return [];
    return type === 'flag'
      ? [[`--${option}`]]
      : [[`--${option}`, value], [`--${option}=${value}`], [`--${option}`, 'x']];
  });
  const pieces = fc.array(fc.constantFrom(['a.elf'], ['007'], ['my proofs/b.c.cfg'], ...options), { maxLength: 5 });
  const property = fc.property(pieces, (chosen) => {
    const argv = [name, ...chosen.flat()];
    expect(attempt(() => quickParse(COMMANDS, argv))).toEqual(attempt(() => fullParse(COMMANDS, argv)));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a list takes every word up to the next option, and may be repeated', () => {
  expect(
    parsed('verify', 'a.elf', '--require', 'p', '1.0', '--verbose', '--require=-q', '--', '--b.elf'),
  ).toMatchObject({
    paths: ['a.elf', '--b.elf'],
    require: ['p', '1.0', '-q'],
    verbose: true,
  });
});

test.each([
  [[], 'name a command'],
  [['verfy'], 'did you mean verify?'],
  [['verify', '--totl'], 'unknown argument: totl'],
  [['verify', '--format', 'xml'], '--format takes one of text, json, sarif, github, junit, not `xml`'],
  [['verify', '--timeout', '0'], '--timeout takes a positive number, not `0`'],
  [['verify', '--jobs', '1.5'], '--jobs takes a whole number, not `1.5`'],
  [['verify', '--certificate'], 'not enough arguments following: certificate'],
  [['explain', 'a', 'b'], 'unexpected argument `b`'],
])('%j is wrong usage', (argv, message) => {
  expect(() => parsed(...argv)).toThrow(message);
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
