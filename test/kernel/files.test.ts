import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, metered } from '../../src/kernel/check.js';
import { validate } from '../../src/kernel/format.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { parseCertificate } from '../../src/kernel/read.js';
import { inProject } from '../totality/m2/certified.js';
import { folderWith } from '../support/folder.js';
import { reportOf, totalf } from '../support/totalf.js';
import { assumed, edited, handmade, split, uniqueness, verdictOn } from './handmade.js';
import { NAT } from './twins.js';

const VERSION_1 = readFileSync(inProject('test/fixtures/version-1.m2'), 'utf8');
const changed = (edit) => JSON.stringify(edited(JSON.parse(VERSION_1), edit));

/** A signature with the constant `c : p T`, where `build` adds the term `T`. */
function withTerm(build) {
  const certificate = handmade(`${NAT} pair : nat -> nat -> nat. p : nat -> type. is : {N:nat} p N -> type.`);
  const add = (...code) => certificate.terms.push(code) - 1;
  const declare = (type) => certificate.constants.push({ name: 'c', type }) - 1;
  build({ add, declare, z: add(3, 1), nat: add(3, 0) });
  return JSON.stringify(certificate);
}

function doubled(add, term, times) {
  for (let count = 0; count < times; count++) term = add(3, 4, term, term);
  return term;
}

describe('a stored certificate', () => {
  it('that 1.0 wrote with assumptions is still that of its source', async () => {
    const args = ['check', 'assumed.m2', '--allow-assumptions', '--against', 'assumed.elf'];
    const { status, theorems } = await reportOf(inProject('test/fixtures/release-1.0'), ...args);
    expect([status, ...theorems.map((theorem) => theorem.status)]).toEqual([0, 'assumed', 'assumed']);
  });

  it('shows its uniqueness theorems, apart from those of totality', async () => {
    const text = JSON.stringify(handmade('t : type. r : t -> type.', uniqueness('r', '1', { tree: split(2) })));
    const folder = folderWith({ 'proof.m2': text });
    const report = await reportOf(folder, 'check', 'proof.m2');
    expect([report.status, report.theorems]).toEqual([0, []]);
    const statement = 'in worlds () any two derivations of (r X) with {X:t} agree on (X)';
    expect(report.uniqueness).toEqual([{ name: 'r', status: 'certified', statement }]);
    const { stdout } = await totalf(folder, 'check', 'proof.m2', '--signature');
    expect(stdout).toContain(`t : type.\nr : {X:t} type.\ncertified r (uniqueness)\n  ${statement}\n`);
  });

  it('has a deceptive name escaped for a reader, and exact for a program', async () => {
    const folder = folderWith({ 'proof.m2': JSON.stringify(handmade('v\u03bfid : type.', assumed('v\u03bfid', ''))) });
    expect((await totalf(folder, 'check', 'proof.m2')).stdout).not.toContain('\u03bf');
    expect((await reportOf(folder, 'check', 'proof.m2')).theorems[0].name).toBe('v\u03bfid');
  });

  it('is refused wherever it is cut off', () => {
    for (let length = 0; length < VERSION_1.trimEnd().length; length += 7) {
      expect(() => parseCertificate(VERSION_1.slice(0, length))).toThrow('cut off');
    }
  });

  it.each([
    [
      'a newer version',
      changed((file) => (file.version = 3)),
      2,
      'version 3, and this kernel reads only versions 1 and 2',
    ],
    ['an unknown field', changed((file) => Object.assign(file, { version: 2, note: '' })), 2, 'unknown field "note"'],
    ['bytes that are not UTF-8', Buffer.from(VERSION_1.replace('nat', 'n\xe4t'), 'latin1'), 2, 'not UTF-8'],
    ['other JSON', '{"name": "package"}', 2, 'not a totalf certificate'],
    ['a term within itself', changed(({ terms }) => (terms[5] = [2, 5])), 2, 'term 5 contains term 5'],
    [
      'two terms within each other',
      changed(({ terms }) => terms.splice(5, 2, [2, 6], [2, 5])),
      2,
      'term 5 contains term 6',
    ],
    ['an unknown tag', changed(({ terms }) => (terms[5] = [6, 0])), 2, 'unknown tag'],
    ['a fraction', changed(({ terms }) => (terms[5] = [4, 0.5])), 2, 'terms[5][1] should be a natural number'],
    [
      'an unknown rule',
      changed(({ groups }) => (groups[0][0].proof.tree.rule = 'toString')),
      2,
      'groups[0][0].proof.tree.rule should be',
    ],
    ['no theorem', changed((file) => (file.groups = [])), 1, 'no theorem'],
    ['too many lists', '['.repeat(10_000_001), 3, 'too large'],
    [
      'an open term with 2^200 parts',
      withTerm(({ add, declare, nat }) => declare(add(1, nat, add(3, 5, doubled(add, add(4, 0), 200))))),
      3,
      'far more work',
    ],
    [
      'a substitution that builds 2^200 parts',
      withTerm(({ add, declare, nat, z }) => {
        let nested = z;
        for (let count = 0; count < 200; count++) nested = add(4, 0, nested);
        const family = declare(add(1, add(1, nat, nat), add(1, add(3, 5, nested), add(0))));
        const copies = add(2, add(3, 4, add(4, 0), add(4, 0)));
        const other = declare(add(3, 5, doubled(add, add(3, 1), 200)));
        declare(add(3, family, copies, add(3, other)));
      }),
      3,
      'gives up',
    ],
  ])('with %s gets a clear error', async (_, text, status, message) => {
    const report = await reportOf(folderWith({ 'proof.m2': text }), 'check', 'proof.m2', '--jobs', '1');
    expect(report.diagnostics.map((diagnostic) => diagnostic.message)).toEqual([expect.stringContaining(message)]);
    expect(report.status).toBe(status);
  });

  it('is not read beyond the size limit', async () => {
    const folder = folderWith({ 'proof.m2': VERSION_1 });
    truncateSync(join(folder, 'proof.m2'), 2 ** 33);
    const { status, diagnostics } = await reportOf(folder, 'check', 'proof.m2');
    expect([status, diagnostics[0].code]).toEqual([3, 'limit/certificate']);
  });
});

describe('work that one short file can repeat is metered', () => {
  const many = (count, item) => Array(count).fill(item);
  const start = (build) =>
    edited(handmade(`${NAT} a : type.`, assumed('a', '')), (file) => build(file, (code) => file.terms.push(code) - 1));

  it('when constructors are indexed', () => {
    const certificate = start(({ constants }, add) => {
      const type = add([3, 4, ...many(30_000, add([3, 1]))]);
      constants.push(...many(2000, { name: 'c', type }));
    });
    expect(verdictOn(certificate)).toContain('far more work');
  });

  it('when a long name is printed', () => {
    const certificate = start(({ constants, groups }) => {
      constants[4].name = 'a'.repeat(4_000_000);
      groups.push(...many(400, groups[0]));
    });
    const { signature, statements } = check(validate(certificate));
    const printer = new StatementPrinter(signature);
    const lengths = () => statements.map((statement) => printer.statement(statement).length);
    expect(() => metered(signature.certificate, lengths)).toThrow('far more work');
  });
});

describe('the kernel', () => {
  it('has sources of at most 2,800 lines', () => {
    const texts = readdirSync(inProject('src/kernel')).map((name) =>
      readFileSync(inProject(`src/kernel/${name}`), 'utf8'),
    );
    expect(texts.join('').split('\n').length).toBeLessThanOrEqual(2800);
  });
});
