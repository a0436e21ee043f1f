import { describe, expect, it } from 'vitest';
import { nodeHost } from '../../../src/host/node/host.js';
import { check } from '../../../src/services/tasks/check.js';
import { refute } from '../../../src/services/tasks/refute.js';
import { run } from '../../../src/services/tasks/run.js';
import { show } from '../../../src/services/tasks/show.js';
import { edited, handmade, refuting, split, total } from '../../kernel/handmade.js';
import { folderWith } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';

const NAT = 'nat : type. z : nat. s : nat -> nat.\n';
const LE = `${NAT}le : nat -> nat -> type. le/s : le (s M) (s N) <- le M N. le/z : le z (s N).\n`;
const REFLEXIVE = `${LE}%theorem claim : forall {N:nat} exists {D:le N N} true.\n`;
const OPEN = `${NAT}is : nat -> type. is/z : is z. is/s : is (s N).
%theorem claim : forallG (pi {x:nat}) forall {N:nat} exists {D:is N} true.\n`;
const HALF = `${NAT}half : nat -> nat -> type. %mode half +N -M. half/z : half z z.
half/s : half (s (s N)) (s M) <- half N M.\n`;
const CONFIRMED = 'The refuted claim and its signature are those of the sources.';

/** Runs a task in this thread. */
async function perform(task, request) {
  const [printed, errors] = [[], []];
  const channel = {
    host: nodeHost,
    input: (read) => read(),
    output: (text) => printed.push(text),
    diagnostic: ({ severity, message }) => severity === 'error' && errors.push(message),
    stage() {},
    working() {},
    log() {},
  };
  return { result: await task(request, channel), output: printed.join(''), errors };
}

const pathOf = (text) => `${folderWith({ 'a.elf': text })}/a.elf`;

async function disproofOf(text, theorem = 'claim', reading?) {
  return (await perform(refute, { paths: [pathOf(text)], theorem, reading, steps: 3000 })).result?.certificate;
}

/** The last error, or else the last line. */
async function against(disproof, source) {
  const text = typeof disproof === 'string' ? disproof : JSON.stringify(disproof);
  const { output, errors } = await perform(check, { text, against: [pathOf(source)] });
  expect(output.includes(CONFIRMED)).toBe(errors.length === 0);
  return errors.at(-1) ?? output.trimEnd().split('\n').at(-1);
}

describe('check --against confirms a disproof', () => {
  const STEP = '- : claim (s N) (le/s D) <- claim N D.\n';

  it.each([
    ['without a proof', REFLEXIVE],
    ['with a proof that misses a case', `${REFLEXIVE}${STEP}%worlds () (claim _ _). %total N (claim N _).`],
    ['with an ill-typed proof', `${REFLEXIVE}- : claim z le/z.`],
    ['with a %prove that fails', `${REFLEXIVE}%prove 2 N (claim N _).`],
    ['with a proof that is trusted', `${REFLEXIVE}%worlds () (claim _ _). %trustme %total N (claim N _).`],
    ['with other declarations', `other : type. ${REFLEXIVE}one = s z. o : other.`],
  ])('%s', async (_, source) => {
    expect(await against(await disproofOf(REFLEXIVE), source)).toBe(CONFIRMED);
    expect(await against(await disproofOf(source), REFLEXIVE)).toBe(CONFIRMED);
  });

  it('in a context, and of a function', async () => {
    expect(await against(await disproofOf(OPEN), OPEN)).toBe(CONFIRMED);
    expect(await against(await disproofOf(HALF, 'half'), HALF)).toBe(CONFIRMED);
  });
});

describe('check --against refuses a disproof', () => {
  it.each([
    ['a mended rule', REFLEXIVE, ['le z (s N)', 'le z N'], '"le/z" is declared differently'],
    ['a further rule', REFLEXIVE, ['%theorem', 'le/0 : le z z. %theorem'], '"le" has other constructors'],
    ['a further rule after the claim', REFLEXIVE, ['true.', 'true. le/0 : le z z.'], '"le" has other constructors'],
    ['an ill-typed further rule', REFLEXIVE, ['%theorem', 'le/0 : le z. %theorem'], 'in doubt'],
    ['a rule that cannot be parsed', REFLEXIVE, ['%theorem', 'le/0 le z z. %theorem'], 'in doubt'],
    ['another statement', REFLEXIVE, ['le N N}', 'le N (s N)}'], '"claim" is declared differently'],
    ['another mode', REFLEXIVE, ['forall {N:nat} exists', 'exists {N:nat}'], 'its mode is different'],
    ['no such theorem', REFLEXIVE, ['claim', 'lemma'], 'claim is no theorem'],
    ['a later theorem of that name', REFLEXIVE, ['true.', 'true. %theorem claim : exists {N:nat} true.'], 'mode'],
    ['no world', OPEN, ['forallG (pi {x:nat})', ''], 'its world is different'],
    ['a mended world', OPEN, ['{x:nat}', '{x:nat} {d:is x}'], 'its world is different'],
  ])('given %s', async (_, source, [before, after], message) => {
    expect(await against(await disproofOf(source), source.replace(before, after))).toContain(message);
  });

  it('of a function that has got its missing clause', async () => {
    expect(await against(await disproofOf(HALF, 'half'), `${HALF}- : half (s z) z.`)).toContain('other constructors');
  });

  it('that finds only no clause for a true %theorem', async () => {
    const source = REFLEXIVE.replace('le z (s N)', 'le z N');
    expect(await against(await disproofOf(source, 'claim', 'function'), source)).toContain('do not prove it');
  });

  it('that passes a parameter for a constructor', async () => {
    const closed = OPEN.replace('forallG (pi {x:nat})', '');
    const forged = edited(JSON.parse(await disproofOf(OPEN)), ({ refutation }) => {
      Object.assign(refutation, { world: [], context: [], firstParameter: refutation.firstParameter + 1 });
    });
    expect(await against(forged, closed)).toContain('"nat" has other constructors');
  });

  it('that overlooks the clauses of a lemma that the prover proves', async () => {
    const source = `${NAT}eq : nat -> nat -> type. eq/z : eq z z. eq/s : eq (s N) (s N) <- eq N N.
      %theorem same : forall {N:nat} exists {D:eq N N} true. %prove 3 N (same N _).
      use : nat -> type. %mode use +N. - : use N <- same N D. %worlds () (use _). %total {} (use _).`;
    const unproved = await disproofOf(source.replace(/%(prove|worlds).*/g, ''), 'use');
    expect(await against(unproved, source)).toContain('"same" has other constructors');
    expect(await disproofOf(source, 'use')).toBeUndefined();
  });
});

describe('check --against, on a disproof about a constraint domain,', () => {
  const EQ = 'eq : integer -> integer -> type. refl : eq N N.\n';
  const USE = `%use equality/integers. ${EQ}`;
  const SEVEN = `${USE}%theorem claim : forall {N:integer} exists {D:eq N 7} true.`;
  const forge = (lemma) =>
    edited(refuting(lemma, { family: 'claim', modes: '-', first: 'void', witness: 'identity' }), ({ constants }) => {
      constants[0].open = true;
    });

  it('takes only literals, each once and in its own spelling', async () => {
    const disproof = JSON.parse(await disproofOf(SEVEN));
    expect(await against(disproof, SEVEN)).toBe(CONFIRMED);
    for (const name of ['7', '007', 'bogus']) {
      const forged = edited(disproof, ({ constants }) => (constants.find((one) => one.name === '0').name = name));
      expect(await against(forged, SEVEN)).toContain('does not refute');
    }
  });

  it('takes no operator for a constructor', async () => {
    const text = `integer : type. 1 : integer. 2 : integer. + : integer -> integer -> integer. ${EQ}
      claim : eq (+ 1 1) 2 -> type. void : type. no : eq (+ 1 1) 2 -> void -> type.`;
    const lemma = handmade(text, total('no', '+-', { tree: split(0) }));
    const forged = forge(lemma);
    expect(await against(forged, `${USE}%theorem claim : exists {X:integer} {D:eq (X + 1) 2} true.`)).toContain(
      'depends on +',
    );
  });

  it('knows that a sum is symmetric without being constant', async () => {
    const rules = `sym : (integer -> integer -> integer) -> (integer -> integer -> integer) -> type. sym/i : sym F F.
      good : type. good/i : sym F ([x] [y] F y x) -> eq (F 0 0) 0 -> eq (F 0 1) 1 -> good. claim : good -> type.`;
    const tree = split(0, { 'good/i': split(3, { 'sym/i': split(4, { refl: split(5) }) }) });
    const text = `integer : type. 0 : integer. 1 : integer. ${EQ}${rules} void : type. no : good -> void -> type.`;
    const lemma = handmade(text, total('no', '+-', { tree }));
    const forged = forge(lemma);
    const source = `${USE}${rules} %mode claim -G.`;
    expect(await against(forged, source)).toContain('a function into "integer"');
    expect(await disproofOf(source)).toBeUndefined();
  });
});

describe('a disproof passes for no theorem', () => {
  it('in any format of check', async () => {
    const folder = folderWith({ 'a.m2': await disproofOf(HALF, 'half') });
    const printed = async (format) => (await totalf(folder, 'check', 'a.m2', '--format', format)).stdout;
    const report = await reportOf(folder, 'check', 'a.m2');
    expect(report).toMatchObject({ status: 0, theorems: [], refutation: { name: 'half', lacks: 'derivation' } });
    expect(JSON.parse(await printed('sarif')).runs[0]).toMatchObject({
      results: [{ ruleId: 'certificate/disproof' }],
      properties: { theorems: [] },
    });
    expect(await printed('junit')).toMatch(/tests="1".*skipped="1"[^]*name="certificate\/disproof"/);
    expect(await printed('github')).toMatch(/^::warning title=certificate\/disproof::.*\nRefuted: half has no deriv/);
  });

  it('once its refutation is taken away', async () => {
    const lemmas = { ...JSON.parse(await disproofOf(REFLEXIVE)), version: 1 };
    const { errors } = await perform(check, { text: JSON.stringify(lemmas), against: [pathOf(REFLEXIVE)] });
    expect(errors[0]).toContain('the sources have no such theorem');
  });

  it('in show, which starts with the refutation', async () => {
    const text = await disproofOf(OPEN);
    const { output } = await perform(show, { text });
    expect(output.split('\n\n')[0].split('\n')).toEqual([
      'refuted claim :',
      '  in worlds (claim/context1)',
      '  forall {N:nat}',
      '  exists {D:is N} {_:claim N D}',
      '  with the parameter x : nat',
      '  at N = x',
      '  there are no outputs',
    ]);
    expect(output).not.toMatch(/^theorem/m);
    expect((await perform(show, { text, theorem: 'claim' })).output).toBe(output);
    const [, theorem] = output.match(/^step (\S+)/m);
    expect((await perform(show, { text, theorem })).output).toMatch(/^refuted claim/);
  });

  it('in run', async () => {
    const request = { text: await disproofOf(HALF, 'half'), theorem: 'half', inputs: ['z'] };
    await expect(perform(run, request)).rejects.toThrow('is a disproof of half, and has no theorem to run');
  });
});
