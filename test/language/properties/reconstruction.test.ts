import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { isVariant, printClause } from '../../../src/language/elaborate/clause-text.js';
import { checkConstant, metered } from '../../../src/kernel/check.js';
import { Signature } from '../../../src/kernel/signature.js';
import { TypeChecker } from '../../../src/kernel/typing.js';
import { Printer } from '../../../src/language/lf/printer.js';
import { Declarations } from '../../../src/totality/m2/declarations.js';
import { developed, generated, SIGNATURE, Texts } from './generate.js';

const development = developed(SIGNATURE);
const { signature } = development;
const start = development.mark();

/** The constant that `text` declares, alone after the signature; undefined if it is ill-typed. */
function declared(text) {
  development.cutBack(start);
  const succeeded = development.load(new Source('generated.elf', text));
  for (const { code } of development.diagnostics) expect(code, text).toMatch(/^type\//);
  return succeeded ? signature.constants.at(-1) : undefined;
}

/** Runs `check` on random clauses that reconstruct. fast-check fails the test if too few do. */
function forReconstructed(seed, make, check) {
  const property = fc.property(generated(make), (type) => {
    const constant = declared(`it : ${type}.`);
    fc.pre(constant !== undefined);
    check(constant);
  });
  fc.assert(property, { seed, numRuns: 500, maxSkipsPerRun: 10 });
}

const anyClause = (choose) => new Texts(choose).clause();

test('the signature loads', () => {
  expect(development.diagnostics).toEqual([]);
});

test('operators and binders are printed so that they read back', () => {
  const make = (choose) => `of ${new Texts(choose).tm(5)} ${new Texts(choose).ty(3)}`;
  forReconstructed(1, make, (constant) => {
    const text = Printer.declaration(signature, constant);
    expect(declared(text), text).toSatisfy((read) => read && isVariant(read, constant));
  });
});

test('a printed clause reads back as the same clause, implicit arguments included', () => {
  let ascribed = 0;
  forReconstructed(2, anyClause, (constant) => {
    const { text } = printClause(signature, 'again', constant);
    expect(declared(text), text).toSatisfy((read) => read && isVariant(read, constant));
    if (text.split(' : ').length > 2) ascribed++;
  });
  expect(ascribed).toBeGreaterThan(10);
});

test('clauses that differ in an implicit argument or a repeated variable are told apart', () => {
  const [general, special] = [declared('it : same (of/any c) D.'), declared('it : same (of/any c) (D : of _ o).')];
  expect(isVariant(general, special)).toBe(false);
  expect(isVariant(declared('it : of (E @ F) o.'), declared('it : of (E @ E) o.'))).toBe(false);
});

/** Throws if the kernel finds the type of `constant`, or of one that it mentions, ill-formed. */
function checkInKernel(constant) {
  const declarations = new Declarations(signature.subordination);
  declarations.number(constant);
  const certificate = { ...declarations.finish(), groups: [] };
  metered(certificate, () => {
    const checked = new Signature(certificate);
    const typing = new TypeChecker(checked);
    for (const index of checked.types.keys()) checkConstant(checked, typing, index);
  });
}

test('the kernel accepts what reconstruction produces', () => {
  forReconstructed(3, anyClause, (constant) => expect(() => checkInKernel(constant)).not.toThrow());
});

test('the kernel would notice a wrong implicit argument', () => {
  const { binders, target, implicit } = declared('it : related of/c (of/any c).');
  const [term, type, otherTerm, ...rest] = target.args;
  const swapped = { ...target, args: [otherTerm, type, term, ...rest] };
  expect(() => checkInKernel(signature.declare({ name: 'wrong', binders, implicit, target: swapped }))).toThrow(
    /wrong/,
  );
});
