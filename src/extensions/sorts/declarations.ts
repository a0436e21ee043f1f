/** The declarations of sorts. */
import { checkEach, Problem, problemsOf, Problems, Blocked } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { whereProved } from '../../language/lf/generated.js';
import { closeTerm, closeType } from '../../language/lf/scheme.js';
import { familyOf, Tag, type Term, TYPE } from '../../language/lf/term.js';
import { Lexer } from '../../language/syntax/lexer.js';
import type { DeclarationOf, SortExpression } from '../../language/syntax/surface.js';
import type { Handler, Step } from '../../pipeline/step.js';
import { SortChecker } from './checker.js';
import { Erasure, resolveSort } from './erasure.js';
import { sortError } from './errors.js';
import { declaredText } from './printer.js';
import { reconstructClass, reconstructSort, type Setting } from './reconstruction.js';
import { piShape, type Shape, TOP_SHAPE } from './shape.js';
import { type Sort, type SortClass, SortFamily, TOP } from './sort.js';
import { SortStore } from './store.js';
import { areEqualClasses, conjunctWithin } from './subsumption.js';
import { readShapes } from './written.js';

/** The families that were declared with no class. */
const CLASSLESS = new WeakSet<SortFamily>();

export function settingOf({ signature, source, facts }: Step): Setting {
  return { store: SortStore.of(signature), source, checkpoint: facts.checkpoint };
}

function classOf(written: SortExpression, family: Constant, setting: Setting): SortClass {
  const shapes = readShapes(written, family, setting.store, setting.source);
  return shapes.flatMap((shape) => reconstructClass(shape, closeType(family), setting));
}

/** A sort tells derivations apart, and the source does not show those that the prover wrote. */
function requireWritten(family: Constant, { signature }: Step): void {
  const { declarations } = signature.generated;
  if (declarations.size === 0) return;
  const [origin] = [family, ...family.constructors].flatMap((constant) => declarations.get(constant) ?? []);
  if (!origin) return;
  const message = `the sorts of ${family.name} would depend on the clauses that the prover writes for ${origin.theorem.name}`;
  throw new Problem('prover/hidden-clauses', message, undefined, { related: [whereProved(origin)] });
}

export const declareRefinement: Handler<'refinement'> = ({ name, family: refined, sortClass }, step) => {
  const { signature, source, span } = step;
  const setting = settingOf(step);
  const family = signature.resolveFamily(refined, source);
  if (family.primitive) {
    const message = `${refined.name} belongs to a constraint domain, so no sort can refine it`;
    throw new Problem('sort/invalid', message, source.span(refined));
  }
  if (name.name === '#' || name.name === '^' || name.name === 'sort') {
    const message = `${name.name} is a keyword within sorts, so a sort of that name could not be used`;
    throw new Problem('sort/invalid', message, source.span(name));
  }
  requireWritten(family, step);
  const conjuncts = sortClass ? classOf(sortClass, family, setting) : [{ domains: family.binders.map(() => TOP) }];
  const sort = new SortFamily(setting.store.families.length, name.name, family, conjuncts, span);
  if (!sortClass) CLASSLESS.add(sort);
  setting.store.addFamily(sort);
};

export const declareSubsort: Handler<'subsort'> = (declaration, { signature, source, span }) => {
  const store = SortStore.of(signature);
  const [below, above] = [declaration.below, declaration.above].map((name) => resolveSort(name, store, source));
  if (below.refines !== above.refines) {
    const message = `${below.name} refines ${below.refines.name}, but ${above.name} refines ${above.refines.name}`;
    throw new Problem('sort/invalid', message, undefined, { notes: ['Both sides of <: must refine one family.'] });
  }
  if (!areEqualClasses(below.sortClass, above.sortClass, store)) {
    const lines = [below, above].map((sort) => `${sort.name} :: ${declaredText(sort.sortClass, sort.refines, store)}`);
    const notes = [lines.join('\n'), 'Both sides of <: must have the same class.'];
    throw new Problem('sort/invalid', `${below.name} and ${above.name} have different classes`, undefined, { notes });
  }
  if (!store.isSubsort(below, above)) store.addSubsorting({ below, above, span });
};

function addSort(constant: Constant, sort: Sort, { signature, span }: Step): void {
  const store = SortStore.of(signature);
  for (const conjunct of sort) {
    const isKnown = store
      .sortOf(constant)
      .some((known) => conjunctWithin(known, conjunct, store) && conjunctWithin(conjunct, known, store));
    if (!isKnown) store.addConjunct({ ...conjunct, constant, span });
  }
}

function declareClass(family: SortFamily, written: SortExpression, step: Step): void {
  const { source, span } = step;
  const next = new Lexer(source, family.span?.end);
  next.advanceQuietly();
  if (!CLASSLESS.has(family) || family.span?.source !== source || next.start !== span.start) {
    throw new Problem('sort/invalid', `the class of ${family.name} is already fixed`, undefined, {
      notes: [`Give it in \`${family.name} << ${family.refines.name} :: …\`, or in the very next declaration.`],
      related: family.span && [{ message: `${family.name} is declared here`, span: family.span }],
    });
  }
  const setting = settingOf(step);
  setting.store.replaceClass(family, classOf(written, family.refines, setting));
}

export const declareSorting: Handler<'sorting'> = ({ subject, sort: written }, step) => {
  const { signature, source } = step;
  const setting = settingOf(step);
  const { store } = setting;
  const family = store.named(subject.name);
  if (family) return declareClass(family, written, step);
  const constant = signature.resolveConstant(subject, source);
  if (constant.isFamily) {
    throw new Problem('sort/invalid', `${subject.name} is a type family, which has no sort`, source.span(subject), {
      notes: [`To declare a sort that refines it, write \`name << ${subject.name} :: …\`.`],
    });
  }
  if (constant.recursion)
    throw new Problem('sort/invalid', `${subject.name} is recursive, so it can have no sort`, source.span(subject));
  const type = closeType(constant);
  const sort = readShapes(written, constant, store, source).flatMap((shape) => reconstructSort(shape, type, setting));
  if (!constant.value) return addSort(constant, sort, step);
  const checker = new SortChecker(store, { checkpoint: setting.checkpoint });
  const term = closeTerm(constant.binders, constant.value);
  if (!checker.check(term, sort))
    throw sortError({ term, sort, type, context: Context.EMPTY, bound: checker.noBound }, checker);
};

function refined(type: Term, sorts: ReadonlyMap<Constant, SortFamily>): Shape {
  if (type.tag === Tag.Pi) return piShape([refined(type.args[0], sorts)], refined(type.args[1], sorts));
  const family = sorts.get(familyOf(type));
  return family ? { kind: 'atomic', family } : TOP_SHAPE;
}

/** The problems of `constructor` within a `%refine`, which does not show it. */
function blamedOn({ name, span }: Constant, error: unknown): Error {
  if (error instanceof Blocked) return error;
  const related = span && [{ message: `${name} is declared here`, span }];
  return new Problems(
    problemsOf(error).map(
      ({ code, message, explanation }) =>
        new Problem(code, `in ${name}, ${message}`, undefined, { ...explanation, related }),
    ),
  );
}

export const refine: Handler<'refine'> = (declaration, step) => {
  const setting = settingOf(step);
  const sorts = new Map<Constant, SortFamily>();
  for (const name of declaration.sorts) {
    const sort = resolveSort(name, setting.store, step.source);
    const other = sorts.get(sort.refines) ?? sort;
    if (other !== sort) {
      const message = `${other.name} and ${sort.name} both refine ${sort.refines.name}, so only one can take its place`;
      throw new Problem('sort/invalid', message, step.source.span(name));
    }
    sorts.set(sort.refines, sort);
  }
  const [family] = sorts.keys();
  requireWritten(family, step);
  const constructors = family.visible(family.constructors);
  const found = checkEach(constructors, (constructor) => {
    const { binders, implicit, target } = constructor;
    const domains = binders.map(({ type }, slot): Shape =>
      slot < implicit ? { kind: 'omitted' } : refined(type, sorts),
    );
    try {
      return reconstructSort(piShape(domains, refined(target, sorts)), closeType(constructor), setting);
    } catch (error) {
      throw blamedOn(constructor, error);
    }
  });
  constructors.forEach((constructor, i) => addSort(constructor, found[i], step));
};

/** `declare` adds the erasure to the signature. */
export function declareSortedBlock(
  declaration: DeclarationOf<'block'>,
  step: Step,
  declare: (erased: DeclarationOf<'block'>) => void,
): void {
  const setting = settingOf(step);
  const { store, source } = setting;
  const { some, entries, start, end } = declaration;
  const erasure = new Erasure(store);
  const [erasedSome, erasedEntries] = [some, entries].map((part) => part.map((binding) => erasure.binding(binding)));
  declare({ ...declaration, some: erasedSome, entries: erasedEntries });
  const block = step.signature.blocks.at(-1)!;
  const scheme = { binders: block.binders, target: TYPE, implicit: 0 };
  const written = [...some, ...entries].reduceRight<SortExpression>(
    (body, binding) => ({ kind: 'pi', binding, body, start, end }),
    { kind: 'class', start, end },
  );
  const fillings = reconstructClass(readShapes(written, scheme, store, source)[0], closeType(scheme), setting);
  if (fillings.length > 1) {
    throw new Problem('sort/invalid', 'the omitted sorts of this block can be filled in in several ways', undefined, {
      notes: ['Write them out. Each way can be a block of its own.'],
    });
  }
  store.addBlock({ block, sorts: fillings[0].domains });
}
