import { beforeAll, describe, expect, it } from 'vitest';
import { check } from '../../../src/kernel/check.js';
import { validate } from '../../../src/kernel/format.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { compare } from '../../../src/totality/m2/against.js';
import { edited } from '../../kernel/handmade.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { certified } from './certified.js';

beforeAll(() => loadExtensions());

const total = (family, modes, order = '{}', pattern = modes.replace(/[+-]\w/g, '_')) =>
  `%mode ${family} ${modes}. %worlds () (${family} ${modes.replace(/[+-]\w/g, '_')}). %total ${order} (${family} ${pattern}).`;

const TAPES = `nat : type. z : nat. s : nat -> nat. bit : type. o : bit. i : bit.
tape : cotype. cell : bit -> tape -> tape.
blank : tape = cell o blank.
ping : tape = cell i pong.
pong : tape = cell o ping.
same : tape -> tape -> type. refl : same T T.
wind : nat -> tape -> tape -> type.
- : wind z T T.
- : wind (s N) (cell B T) U <- wind N T U.
${total('wind', '+N +T -U', 'N', 'N _ _')}
`;

const LEMMAS = `${TAPES}void : type.
differ : same blank pong -> void -> type. ${total('differ', '+E -V')}
first : same (cell B T) ping -> same T (cell o ping) -> type. - : first refl refl. ${total('first', '+E -F')}
fill : bit -> tape -> type. - : fill o blank. - : fill i (cell i blank). ${total('fill', '+B -T')}
`;

const certificateOf = async (text) => {
  const { analysisErrors, kernelErrors, certificate } = await certified(text);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  return certificate;
};
const namesIn = ({ constants }) => constants.map(({ name }) => name);

describe('extraction', () => {
  it('certifies theorems that mention recursion constants', async () => {
    const { statuses } = await certified(LEMMAS);
    expect(statuses).toEqual({ wind: 'certified', differ: 'certified', first: 'certified', fill: 'certified' });
  });

  it('adds the recursion constants of its families, but for those that the kernel would refuse', async () => {
    const more = 'mix : (tape -> tape) -> tape = [f] f (cell o (mix f)). c : cotype. d : c -> c. far : c = d far.';
    const names = namesIn(await certificateOf(TAPES + more));
    expect(['blank', 'pong', 'mix', 'far'].filter((name) => names.includes(name))).toEqual(['blank', 'pong']);
  });

  it('gives no certificate where a bound variable can lie on a cycle', async () => {
    const { statuses, kernelErrors } = await certified(
      `${TAPES}any : ((tape -> tape) -> tape) -> type. - : any F. ${total('any', '+F')}`,
    );
    expect(statuses).toEqual({ wind: 'certified', any: 'total' });
    expect(kernelErrors).toMatchObject([
      { code: 'certificate/not-certifiable', message: expect.stringContaining('can lie on a cycle') },
    ]);
  });

  it('delays a declaration that an expanded definition makes look ahead', async () => {
    const text = `${TAPES}soon : tape = cell i later. get : tape -> type. get/i : get soon. later : tape = cell i later.`;
    const names = namesIn(await certificateOf(`${text} ${total('get', '-T')}`));
    expect(names.slice(-3)).toEqual(['get', 'later', 'get/i']);
  });
});

describe('a comparison with the sources', () => {
  const differences = (given, expected) =>
    compare(check(validate(given)), check(validate(expected))).differences.join();
  const mixed = (families) =>
    `${families} in : a -> b. out : b -> a. any : a -> type. - : any X. ${total('any', '+X')}`;

  it('sees a lost cotype mark, also behind version 1', async () => {
    const own = await certificateOf(mixed('a : type. b : cotype.'));
    const unmarked = edited(own, ({ constants }) => delete constants[1].cotype);
    expect(differences(own, own)).toBe('');
    expect(differences(unmarked, own)).toContain('"b" is declared differently');
    expect(differences({ ...own, version: 1 }, own)).toContain('"b" is declared differently');
  });

  it('sees other priorities, where they matter', async () => {
    const orders = (kind) =>
      Promise.all([`a : type. b : ${kind}.`, `b : ${kind}. a : type.`].map(mixed).map(certificateOf));
    expect(differences(...(await orders('cotype')))).toContain('"a" has a higher priority than "b"');
    expect(differences(...(await orders('type')))).toBe('');
  });

  it('sees another body', async () => {
    const other = LEMMAS.replace('cell o blank.', 'cell o (cell o blank).');
    expect(differences(await certificateOf(other), await certificateOf(LEMMAS))).toContain('is defined differently');
  });

  it('allows the sources a further recursion constant', async () => {
    const more = `${TAPES}full : tape = cell i full.`;
    expect(differences(await certificateOf(TAPES), await certificateOf(more))).toBe('');
  });
});

describe('the commands', () => {
  const withProof = async () => folderWith({ 'a.elf': LEMMAS, 'proof.m2': (await certified(LEMMAS)).text });

  it('check names the cotypes, and show the recursion constants', async () => {
    const folder = await withProof();
    const checked = await totalf(folder, 'check', 'proof.m2', '--against', 'a.elf');
    expect([checked.status, checked.stdout.split('\n')[0]]).toEqual([0, 'tape : cotype.']);
    expect((await totalf(folder, 'show', 'proof.m2', 'fill')).stdout).toContain('⟨cell i blank, ');
  });

  it('run takes a recursion constant apart, and defines those in its outputs', async () => {
    const folder = await withProof();
    const run = async (...args) => (await totalf(folder, 'run', ...args, '--from', 'proof.m2')).stdout;
    expect(await run('wind', 's (s (s z))', 'ping')).toBe(
      'pong : tape\n  where pong : tape = cell o ping\n  where ping : tape = cell i pong\n',
    );
    expect(await run('first', '(refl : same (cell i pong) ping)')).toMatch(/^refl : same /);
  });
});
