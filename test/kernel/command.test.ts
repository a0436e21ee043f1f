import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exitStatus, run } from '../../src/kernel/command.js';
import { Failure, measureHeapBy } from '../../src/kernel/failure.js';
import { nodeHeap } from '../../src/kernel/node.js';
import { folderWith } from '../support/folder.js';
import { assumed, clause, handmade, jump, refuting, split, total } from './handmade.js';

/** The exit status, then the lines that are printed and the error. */
function outcome(certificate, ...flags) {
  const path = join(folderWith({ 'proof.m2': JSON.stringify(certificate) }), 'proof.m2');
  const lines = [];
  try {
    run([...flags, path], (text) => lines.push(...text.split('\n')));
    return [0, ...lines];
  } catch (error) {
    return [exitStatus(error), ...lines, error.message];
  }
}

describe("the kernel's own command", () => {
  const TEXT = 'a : type. b : type. b/i : b <- a.';
  const byA = total('b', '', { clauses: [clause('b/i', 0)], tree: jump(0) });

  it('prints what is proved, and the constants on request', () => {
    const certificate = handmade('a : type. c : a.', total('a', '', { clauses: [clause('c')], tree: jump(0) }));
    const theorem = 'certified a: in worlds () exists {D:a} true';
    expect(outcome(certificate)).toEqual([0, theorem]);
    expect(outcome(certificate, '--allow-assumptions')).toEqual([0, theorem]);
    expect(outcome(certificate, '--signature')).toEqual([0, 'a : type.', 'c : a.', theorem]);
  });

  it('says what rests on an assumption, and allows it only on request', () => {
    const certificate = handmade(TEXT, assumed('a', ''), byA);
    const lines = [
      'assumed a: in worlds () exists {D:a} true',
      '  has no proof: "for the test"',
      'assumed b: in worlds () exists {D:b} true',
      '  rests on the assumptions: a',
    ];
    expect(outcome(certificate, '--allow-assumptions')).toEqual([0, ...lines]);
    expect(outcome(certificate)).toEqual([1, ...lines, '2 of 2 theorems are not certified']);
  });

  it('allows no wrong proof with the assumptions', () => {
    expect(outcome(handmade(TEXT, total('a', '', { tree: jump(0) }), byA), '--allow-assumptions')).toEqual([
      1,
      'failed a: in worlds () exists {D:a} true',
      '  there is no sub-proof 0',
      'blocked b: in worlds () exists {D:b} true',
      '2 of 2 theorems are not certified',
    ]);
  });

  it('prints only the refutation of a disproof, and allows no assumption in it', () => {
    const text = 'a : type. claim : a -> type. no : a -> a -> type.';
    const claim = { family: 'claim', modes: '-', first: 'no', witness: 'identity' };
    const by = (lemma) => refuting(handmade(text, lemma), claim);
    expect(outcome(by(total('no', '+-', { tree: split(0) })))).toEqual([
      0,
      'refuted claim: in worlds () exists {X:a} {D:claim X} true',
      '  there are no outputs',
    ]);
    expect(outcome(by(assumed('no', '+-')), '--allow-assumptions')).toEqual([
      1,
      'the refutation: it has an assumption',
    ]);
  });

  it('fails on no theorem, on two files and on a wrong flag', () => {
    expect(outcome(handmade(TEXT))).toEqual([1, '', 'the certificate has no theorem']);
    expect(outcome(handmade(TEXT), 'other.m2')).toEqual([2, expect.stringContaining('usage:')]);
    expect(outcome(handmade(TEXT), '--trust-me')).toEqual([2, expect.stringContaining('--trust-me')]);
  });

  it('installs its own gauge for the heap', () => {
    onTestFinished(() => measureHeapBy(nodeHeap));
    measureHeapBy(() => expect.fail('the earlier gauge is still read'));
    expect(outcome(handmade(TEXT, assumed('a', '')), '--allow-assumptions')[0]).toBe(0);
  });

  it('gives no verdict at a limit or on a bug', () => {
    const outOfMemory = Object.assign(new Error(), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
    expect([new Failure('limit', ''), outOfMemory, new TypeError(), 'text'].map(exitStatus)).toEqual([3, 3, 3, 3]);
  });
});
