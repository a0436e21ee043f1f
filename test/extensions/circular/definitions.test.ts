import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IncrementalCheck } from '../../../src/pipeline/incremental.js';
import { editText, generator } from '../../support/random-edits.js';
import { blocksOf } from '../../support/session.js';
import { run, STEADY, WAVES } from './support.js';

const BETA = 'feeds : wave -> bit -> wave -> type. feed : feeds (read F) B (F B).\n';
const ECHO = 'echo : wave = read [b] steady b.\n';
const LOOP = 'ok : type. loop : same W (then on W) -> ok.\n';

describe('accepted', () => {
  test.each([
    [
      'a definition in between joins the cycle',
      'a : wave = then on c. b = then off a. c : wave = then on b. _ : same a (then on c) = refl.',
    ],
    [
      'one on no cycle stays a definition',
      'f : bit -> wave = [x] then x r. r : wave = then on r. _ : same (f on) r = refl.',
    ],
    ['it may have any head', 'a : wave = r. r : wave = then on r. _ : same a (then on a) = refl.'],
    ['a body keeps the meanings of its names', 'a : wave = then on b. on : wave. b : wave = then off a.'],
    [
      'a rule mentions a definition that waits',
      'a : wave = then on b. p : same a a. b : wave = then on a. _ : same a b = p.',
    ],
    [
      'a proof waits for its subject',
      'ons : wave -> cotype. more : ons W -> ons (then on W). a : wave = then on b. p : ons a = more q. b : wave = then on a. q : ons b = more p.',
    ],
    [
      'a proof waits for a body',
      'a : wave = then on b. p : same a (then on (then on a)) = refl. b : wave = then on a.',
    ],
    ['an implicit argument recurs', 'sim : wave -> cotype. again : sim W -> sim W. any : sim W = again any.'],
    [
      'the cotype comes after the definition',
      't : type. k : t -> t. a : t = k b. u : cotype. j : u -> t. i : t -> u. b : t = j (i a).',
    ],
    [
      'an unused argument may be out of scope',
      'deaf : bit -> wave = [x] then on (deaf x). ok : type. c : same (read [x] W) (read [x] deaf x) -> ok. d = c refl.',
    ],
    ['a circular solution restricts only what it shows', `${LOOP}c : bit -> ok = [x] loop refl. d = c on.`],
    [
      'an unknown in a circular solution is solved later',
      'ok : type. c : same W (then B W) -> same (then B flat) (then on flat) -> ok. d = c refl refl.',
    ],
    [
      'a signature uses a cotype',
      `${STEADY}%sig S = { t : type. e : t. p : {b} same (steady b) (steady b). }. %struct s : S = { t := wave. }.`,
    ],
    ['a sort stands beside a cotype', 'lit << bit. on :: lit. r : wave = then on r.'],
    [
      'numbers are in a cycle',
      '%use equality/integers. ints : cotype. c : integer -> ints -> ints. a : ints = c (1 + 1) a. b : ints = c 2 (c 2 b). e : ints -> type. x : e a. _ : e b = x.',
    ],
  ])('%s', (_, text) => expect(run(WAVES + text).errors.map(({ message }) => message)).toEqual([]));

  test('the examples of the manual', () => {
    const page = readFileSync('docs/circular.md', 'utf8').split('\n## Totality')[0];
    const { codes, output } = run(blocksOf(page, 'twelf').join('\n'));
    expect(codes).toEqual([]);
    expect(output).toContain(blocksOf(page, 'text')[0]);
  });
});

describe('rejected, with one error', () => {
  test.each([
    ['a later definition on no cycle', 'a : wave = then b a. b : bit = on. c = then on a.', 'circular/look-ahead'],
    [
      'one that only leads to a cycle',
      'a : wave = then on b. b : wave = then on c. c : wave = then on c.',
      'circular/look-ahead',
    ],
    ['a later constructor', 'a : wave = then on b. b : wave.', 'circular/look-ahead'],
    ['no written type', 'a = then on a.', 'circular/look-ahead'],
    ['a slip of the pen', 'a : wave = then onn a. b = then on a.', 'name/undeclared'],
    ['a name that never comes', 'a : wave = then on b. %{ b : wave }%', 'name/undeclared'],
    [
      'a wrong body in a cycle',
      'a : wave = then b b. b : wave = then on c. c : wave = then on a. d = then on c.',
      'type/mismatch',
    ],
    [
      'an unreadable member',
      'a : wave = then on b.\nb : wave = (then on a.\nc = then on a.',
      'syntax/unexpected-token',
    ],
    ['an empty type', 'void : type. absurd : void = absurd.', 'circular/not-contractive'],
    [
      'an empty type through a definition',
      'void : type. k : void -> void. a : void = k c. b = k a. c : void = k b.',
      'circular/unguarded',
    ],
    [
      'an empty type through an abbreviation',
      'void : type. %abbrev id = [w:wave] [v:void] v. a : void = id flat a.',
      'circular/not-contractive',
    ],
    [
      'an unguarded cycle beside a guarded one',
      't : type. u : cotype. k : t -> u -> t. i : t -> u. a : t = k a (i a).',
      'circular/unguarded',
    ],
    ['a substitution before the restriction', STEADY + BETA + ECHO, 'circular/prepattern'],
    [
      'a substitution after it',
      `${STEADY}${ECHO}${BETA}fed : feeds (read [x] flat) on flat = feed.`,
      'circular/prepattern',
    ],
    ['a substitution through a definition', `${STEADY}f = [b] then on (steady b). g = f on.`, 'circular/prepattern'],
    ['a substitution in an unnamed definition', `${STEADY}_ = steady on.`, 'circular/prepattern'],
    [
      'a substitution in a block',
      `${STEADY}%block b : some {x:bit} block {d:same (steady x) flat}.`,
      'circular/prepattern',
    ],
    [
      'an argument that grows while others wait',
      'up : bit -> wave = [x] then on (on2 (not x)). on2 : bit -> wave = [x] then on (up x).',
      'circular/prepattern',
    ],
    [
      'a claim on a rule that may fail',
      'p : wave -> type. %mode p +W. a : wave = then on b. c : p a. %worlds () (p _). b : wave = then on a.',
      'circular/look-ahead',
    ],
    ['a cotype in a signature', '%sig S = { t : cotype. }.', 'circular/unsupported'],
    ['a cycle in a signature', '%sig S = { a : wave = then on a. }.', 'circular/unsupported'],
    ['a sort of a cotype', 'calm << wave.', 'sort/invalid'],
    ['a cotype below a sort', 'lit << bit. first : wave -> bit.', 'sort/invalid'],
  ])('%s', (_, text, code) => {
    const { codes, succeeded } = run(WAVES + text);
    expect([codes, succeeded]).toEqual([[code], false]);
  });
});

test('the error of an unguarded definition shows the cycle', () => {
  const { errors } = run(`${WAVES}gap : type. hold : wave -> gap. skip : gap -> wave.
    a : wave = then on (skip b). b : gap = hold a.`);
  expect(errors[0].notes).toEqual([
    'The cycle: b → hold → a → then → skip → b',
    'The constructor with the highest priority on it is hold, and gap is no cotype. A later family has a higher priority.',
  ]);
});

test('a long cycle fits the usual stack', () => {
  const cycle = (name, length) =>
    Array.from({ length }, (_, i) => `${name}${i} : wave = then on ${name}${(i + 1) % length}.\n`).join('');
  expect(run(`${WAVES}${cycle('a', 10_000)}${cycle('b', 99)}_ : same a0 b0 = refl.`).codes).toEqual([]);
});

test('after any edit, going on gives the errors of a fresh start', () => {
  const original = `${WAVES}${STEADY}${LOOP}a : wave = then on c.
lead : wave = then off c.
p : same lead lead.
b = then off a.
c : wave = then on b.
found = loop refl.
${ECHO}q : same (then off c) lead = p.
%query 1 * same W (then on W).
`;
  const findingsOf = (check, text) => {
    check.update([{ path: 'a.elf', text }]);
    while (!check.isDone) check.advance();
    return check.findings.map((finding) => (finding.code ? `${finding.span.start} ${finding.message}` : finding));
  };
  const [check, pick] = [new IncrementalCheck(), generator(3)];
  for (let round = 0; round < 300; round++) {
    const text = round % 3 === 0 ? original : WAVES + editText(original.slice(WAVES.length), pick);
    expect(findingsOf(check, text), text).toEqual(findingsOf(new IncrementalCheck(), text));
  }
});
