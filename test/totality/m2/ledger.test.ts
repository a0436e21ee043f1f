import { describe, expect, it } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { provedTheorems } from '../../../src/services/tasks/certify.js';
import { KernelStream, LEAST_SIZE_FOR_KERNEL_THREAD } from '../../../src/services/tasks/kernel-stream.js';
import { Instalments } from '../../../src/totality/m2/instalments.js';
import { Ledger } from '../../../src/totality/m2/ledger.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { folderWith } from '../../support/folder.js';
import { reportOf } from '../../support/totalf.js';
import { caseStudy, EVERY_RULE } from './certified.js';

const NAT = 'nat : type. z : nat. s : nat -> nat.\n';
const PRED = `pred : nat -> nat -> type. %mode pred +N -M. pred/z : pred z z. pred/s : pred (s N) N.
%worlds () (pred _ _). %total {} (pred _ _).\n`;
const USE = `use : nat -> type. %mode use +N. - : use N <- pred N _. %worlds () (use _). %total {} (use _).\n`;
const APART = 'apart : type. %mode apart. - : apart. %worlds () (apart). %total {} (apart).\n';

/** A development whose theorems the ledger has checked. `close` offers those same theorems again, whatever has happened. */
function streamed(...texts) {
  const development = new Development({ unsafe: true });
  const load = (text) => expect(development.load(new Source('test.elf', text))).toBe(true);
  const marks = texts.map((text) => [development.mark(), load(text)][0]);
  const [ledger, instalments] = [new Ledger(), new Instalments(development.signature)];
  const theorems = provedTheorems(development.theorems);
  ledger.add(instalments.next(theorems));
  const close = (wanted = theorems, revise = (closing) => closing) => {
    const before = ledger.checks;
    instalments.review();
    ledger.add(instalments.next(wanted));
    const assumed = instalments.assumptionsIn(ledger.close(revise(instalments.closing())));
    const assumptions = wanted.map((theorem) => assumed.get(theorem).map(({ family }) => family.name));
    return { checks: ledger.checks - before, assumptions };
  };
  const named = (name) => development.signature.constants.findLast((constant) => constant.name === name);
  /** Hides from the kernel that a thaw has made assumptions of the theorems. */
  const thawUnseen = (text) => {
    load(text);
    for (const theorem of theorems) theorem.assumption = undefined;
  };
  return { development, ledger, instalments, theorems, marks, load, close, named, thawUnseen };
}

describe('a proof that the ledger has checked', () => {
  it('is not checked again while nothing that it relied on changes', () => {
    const { close, load } = streamed(EVERY_RULE);
    load('unrelated : type. some : unrelated.');
    expect([close().checks, close().checks]).toEqual([0, 0]);
  });

  it('falls when a family that it splits gains a constructor', () => {
    const { close, thawUnseen } = streamed(NAT + PRED);
    thawUnseen('%thaw nat. omega : nat.');
    expect(close).toThrow(/lacks constant \d+, "omega"/);
  });

  it('falls when an empty family that it splits gains one', () => {
    const { close, thawUnseen } = streamed(`void : type. none : type.
      absurd : void -> none -> type. %mode absurd +V -N. %worlds () (absurd _ _). %total {} (absurd _ _).`);
    thawUnseen('%thaw void. oops : void.');
    expect(close).toThrow(/lacks constant \d+, "oops"/);
  });

  it('falls when a hypothesis that it ignored can occur in its family', () => {
    const text = `${NAT}tm : type. %block var : block {x:tm}.
      ok : nat -> type. %mode ok +N. - : ok N. %worlds () (ok _). %total {} (ok _).
      go : tm -> type. %mode go +M. - : go M <- ok z. %worlds (var) (go _). %total {} (go _).`;
    const { close, thawUnseen } = streamed(text);
    expect(close().checks).toBe(0);
    thawUnseen('%thaw nat. size : tm -> nat.');
    expect(close).toThrow(/the world does not fit/);
  });

  it('falls when the term that it found for an erased some-variable is taken away', () => {
    const { close, named } = streamed(`${NAT}other : type. o : other.
      has : (other -> nat) -> type. %mode has +F. tag : has F -> nat.
      p : nat -> type. %mode p +N. - : p N. - : p (s N) <- p N.
      %block b : some {F:other -> nat} {X:other} block {f:has F} {g:p (F X)}.
      %worlds (b) (p _). %total N (p N).
      go : type. %mode go. - : go <- (has ([y] z) -> p z -> p z). %worlds (b) (go). %total {} (go).`);
    expect(close().checks).toBe(0);
    named('other').constructors.pop();
    expect(close).toThrow(/do not fit/);
  });

  it('rests on a lemma that has become an assumption, and on nothing once that is undone', () => {
    const { close, load, development, theorems } = streamed(NAT + PRED + USE + APART);
    const mark = development.mark();
    development.journal.set(theorems[0], 'assumption', { reason: '%trustme', span: theorems[0].span });
    expect(close()).toEqual({ checks: 1, assumptions: [['pred'], ['pred'], []] });
    development.cutBack(mark);
    expect(close()).toEqual({ checks: 1, assumptions: [[], [], []] });
    load('%thaw nat. omega : nat.');
    expect(close().assumptions).toEqual([['pred'], ['use'], []]);
  });

  it('is checked again, with those that use it, after a later %reduces', () => {
    const { close, load, theorems } = streamed(NAT + PRED + USE + APART);
    load('%reduces M <= N (pred N M).');
    expect(close().checks).toBe(2);
    theorems[0].reductions = [{ ...theorems[0].reductions[0], relation: '<' }];
    expect(close).toThrow(/a reduction does not hold/);
  });

  it('falls when its lemma loses a reduction', () => {
    const { close, theorems } = streamed(`${NAT}${PRED}%reduces M <= N (pred N M).
      down : nat -> type. %mode down +N. - : down z. - : down (s N) <- pred N M <- down M.
      %worlds () (down _). %total N (down N).`);
    theorems[0].reductions = [];
    expect(close).toThrow(/the measure does not decrease/);
  });

  it('stands when only the proof of its lemma changes, unless that is wrong', () => {
    const { close, theorems } = streamed(NAT + PRED + USE);
    const [pred] = theorems;
    pred.cases = { ...pred.cases };
    expect(close().checks).toBe(1);
    pred.cases = { ...pred.cases, branches: pred.cases.branches.slice(1) };
    expect(close).toThrow(/lacks constant/);
  });

  it('falls when its lemma is proved from it', () => {
    const { close, theorems, instalments, ledger } = streamed(NAT + PRED + USE);
    const [pred] = theorems;
    pred.cases = { ...pred.cases };
    instalments.review();
    const instalment = instalments.next(theorems);
    instalment.groups[0][0].proof.subproofs[0].calls.push({ slot: 0, theorem: 1, tree: { rule: 'continue' } });
    ledger.add(instalment);
    expect(close).toThrow(/used before it is proved/);
  });

  it('falls when a clause that it uses is taken away', () => {
    const { close, named } = streamed(NAT + PRED);
    named('pred').constructors.pop();
    expect(close).toThrow(/an absent constant is mentioned/);
  });

  it('falls when its declarations are cut back, and their successors are judged afresh', () => {
    const [stale, fresh] = [1, 2].map(() => streamed(NAT + APART, PRED));
    for (const { development, marks } of [stale, fresh]) development.cutBack(marks[1]);
    expect(stale.close).toThrow(/an absent constant is mentioned/);
    fresh.load(`omega : nat. ${PRED.replace('%worlds', 'pred/omega : pred omega omega. %worlds')}`);
    expect(fresh.close(provedTheorems(fresh.development.theorems))).toEqual({ checks: 1, assumptions: [[], []] });
  });

  it('needs no case for a constructor that was cut back', () => {
    const { development, marks, load, close } = streamed(
      NAT,
      `omega : nat. ${PRED.replace('%worlds', 'pred/omega : pred omega omega. %worlds')}`,
    );
    development.cutBack(marks[1]);
    load(PRED);
    expect(close(provedTheorems(development.theorems)).assumptions).toEqual([[]]);
  });

  it('does not count without its lemma', () => {
    const { close, theorems } = streamed(NAT + PRED + USE);
    expect(() => close(theorems, (closing) => ({ ...closing, firsts: [1] }))).toThrow(/there is no theorem 0/);
  });
});

describe('the ledger', () => {
  const empty = { terms: new Int32Array(), constants: [], blocks: [], subordination: [], groups: [], firsts: [] };
  const adding = (part) => () => new Ledger().add({ ...empty, ...part });
  const family = { terms: Int32Array.of(1, 0), constants: [{ name: 'a', type: 0 }] };
  const proof = { by: 'assumption', reason: '' };
  const groups = [[{ claim: 'total', family: 0, modes: '', world: [], reductions: [], proof }]];

  it('refuses what is malformed, ill typed or circular', () => {
    expect(adding({ ...family, groups, firsts: [0] })).not.toThrow();
    expect(adding({ ...family, groups, firsts: [1] })).toThrow(/no place/);
    expect(adding({ terms: Int32Array.of(2, 0) })).toThrow(/cut off/);
    expect(adding({ terms: Int32Array.of(2, 4, -1) })).toThrow(/negative/);
    expect(adding({ ...family, constants: [{ name: 'a', type: -1 }] })).toThrow(/natural number/);
    expect(adding({ ...family, terms: Int32Array.of(2, 3, 0) })).toThrow(/before its declaration/);
    expect(adding({ ...family, blocks: [{ name: 'b', some: [], entries: [0] }] })).toThrow(/application is expected/);
    expect(adding({ ...family, constants: [{ name: 'a', type: 0, cotype: true }] })).toThrow(/circular/);
  });
});

describe('a stream of theorems', () => {
  it.each(['euclid', 'type-safety', 'church-rosser'])('certifies %s with one check of each proof', async (name) => {
    await loadExtensions();
    const ledger = new Ledger();
    const stream = new KernelStream(ledger);
    const onDeclared = (_, { theorems, facts }) => stream.offer(facts.signature, theorems);
    const development = new Development({ onDeclared });
    development.load(new Source('test.elf', caseStudy(name)));
    const assumed = await stream.close(development.signature, provedTheorems(development.theorems));
    expect([ledger.checks, [...assumed.values()].flat()]).toEqual([assumed.size, []]);
  });

  it('keeps its work when a pause cancels it', async () => {
    const { development, theorems } = streamed(NAT + APART.repeat(30));
    const ledger = new Ledger();
    const stream = new KernelStream(ledger);
    const cancel = () => Promise.reject(new Error('cancelled'));
    await expect(stream.close(development.signature, theorems, cancel)).rejects.toThrow('cancelled');
    expect(ledger.checks).toBeLessThan(30);
    expect([(await stream.close(development.signature, theorems)).size, ledger.checks]).toEqual([30, 30]);
  });

  it('gives the report of the whole certificate, with or without a thread', async () => {
    const start = `${NAT}${PRED}${USE}${APART.repeat(30)}%{${' '.repeat(LEAST_SIZE_FOR_KERNEL_THREAD)}}%\n`;
    const unusable = `void : type. p : type. %mode p. %block b : some {V:void} block {x:p}. q : type. %mode q. - : q <- p.
      %worlds (b) (p). %trustme %total {} (p). %worlds (b) (q). %total {} (q).`;
    const statuses = [];
    for (const end of ['%thaw nat. omega : nat.', unusable]) {
      const folder = folderWith({ 'a.elf': start + end });
      const report = (...flags) => reportOf(folder, 'verify', '--total', '--unsafe', 'a.elf', ...flags);
      const { theorems, diagnostics, status } = await report('--certificate', 'a.m2');
      for (const jobs of ['1', '2'])
        expect(await report('--jobs', jobs)).toMatchObject({ theorems, diagnostics, status });
      statuses.push(status);
    }
    expect(statuses).toEqual([0, 1]);
  });
});
