/** Splits a clause on one of its variables: a copy of the clause for each head that the variable can have. */
import { lastPart } from '../../language/lf/scope.js';
import type { Head } from '../../totality/evidence.js';
import { Splitter } from '../../totality/coverage/splitting.js';
import type { Range } from '../../language/diagnostics/source.js';
import { isVariant, printClause, tryReading } from '../../language/elaborate/clause-text.js';
import type { Binder, Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { Instance } from '../../language/lf/instance.js';
import { Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import { openType } from '../../language/lf/scheme.js';
import { bodyOf, familyOf, type MetaRoot, pisOf, slotOf, Tag, type Term } from '../../language/lf/term.js';
import type { IncrementalCheck } from '../../pipeline/incremental.js';
import { isIdentifierCharacter, isUpperCase } from '../../language/syntax/lexer.js';
import type { DeclarationOf, Expression } from '../../language/syntax/surface.js';
import { type Edit, edited, indentationAt, replacement } from './edits.js';
import type { Variable } from './occurrences.js';
import type { Reading } from './reading.js';
import { observe } from './typings.js';

/** Where a free variable is written, with its arguments. `term` is over the clause's slots and `context`. */
interface Use extends Range {
  readonly name: string;
  readonly term: Term;
  readonly context: Context;
}

interface WrittenClause extends Scheme {
  readonly declaration: DeclarationOf<'constant'>;
  /** How many of the binders are free variables and omitted terms. */
  readonly implicit: number;
  /** In the order of the text, outer ones first. */
  readonly uses: readonly Use[];
}

export type Split = { readonly edit: Edit; readonly cases: number } | { readonly refusal: string };

function writtenClause(reading: Reading): WrittenClause | undefined {
  const { declaration } = reading;
  if (declaration?.kind !== 'constant') return undefined;
  const [{ whole, typings, unifier }] = observe(reading);
  if (!whole || unifier.hasConstraints) return undefined;
  const generalisation = new Generalisation();
  const type = generalisation.close(whole);
  const uses = [...typings].flatMap(([draft, { term, context }]): Use[] => {
    const head = draft.kind === 'apply' ? draft.head : draft;
    if (head.kind !== 'free') return [];
    const { start, end } = draft.range;
    return [{ name: head.variable.name, start, end, term: generalisation.close(term), context }];
  });
  uses.sort((left, right) => left.start - right.start || right.end - left.end);
  const { binders, target } = openType(type, generalisation.binders);
  const implicit = binders.length - pisOf(type).length;
  return target.tag === Tag.Constant ? { declaration, binders, target, implicit, uses } : undefined;
}

/** -1 if it is no variable of the clause, but one that is bound inside a term or a premise. */
function slotOfVariable({ binders, implicit, declaration }: WrittenClause, variable: Variable): number {
  if (variable.sort === 'free') return binders.slice(0, implicit).findIndex(({ name }) => name === variable.name);
  let type: Expression = declaration.type;
  for (let slot = implicit; type.kind === 'pi' || type.kind === 'arrow'; slot++) {
    if (type.kind === 'pi' && type.binding.start === variable.start) return binders[slot].unused ? -1 : slot;
    type = type.kind === 'arrow' ? type.codomain : type.body;
  }
  return -1;
}

/** Names the variables of a case. One that the split left alone, or only renamed, keeps the user's name. */
function nameVariables(
  clause: WrittenClause,
  values: readonly (Term | undefined)[],
  binders: readonly Binder[],
  { scope }: Reading,
): { named: Binder[]; kept: Set<string> } {
  const names = new Names(scope);
  const given = new Map<number, string>();
  clause.binders.forEach(({ name }, slot) => {
    if (name === undefined || !isUpperCase(name)) return;
    names.reserve(name);
    const renamed = values[slot] ? slotOf(values[slot]) : -1;
    if (renamed >= 0 && !given.has(renamed)) given.set(renamed, name);
  });
  const named = binders.map((binder, slot) => ({
    ...binder,
    name: given.get(slot) ?? names.existential(familyOf(binder.type), binder.name),
  }));
  return { named, kept: new Set(given.values()) };
}

/**
 * The clause as `instance` now stands. The user's layout and comments stay if the text with its variables replaced
 * reads back as that clause. Undefined if no text can be read back.
 */
function caseText(clause: WrittenClause, instance: Instance, name: string, reading: Reading): string | undefined {
  const { scope, step } = reading;
  const { source } = step;
  const generalisation = new Generalisation();
  const close = (term: Term): Term => generalisation.close(instance.apply(term));
  const target = close(clause.target);
  const premises = clause.binders.filter(({ unused }) => unused).map((one) => ({ ...one, type: close(one.type) }));
  const values = clause.binders.map(({ unused }, slot) =>
    unused ? undefined : generalisation.close(instance.at(slot)),
  );
  const { named, kept } = nameVariables(clause, values, generalisation.binders, reading);
  const refined: Scheme = { binders: [...named, ...premises], target };

  const printer = new Printer(scope, { slots: named });
  const edits: Edit[] = [{ span: source.span(clause.declaration.name), text: name }];
  for (const use of clause.uses) {
    if (kept.has(use.name) || use.start < edits.at(-1)!.span.end) continue;
    const brackets = Number(source.text[use.start - 1] === '(' && source.text[use.end] === ')');
    const span = source.span({ start: use.start - brackets, end: use.end + brackets });
    const text = printer.argument(close(use.term), use.context);
    // Without its brackets, a name could run into its neighbour.
    const needsBrackets =
      !text.startsWith('(') &&
      [span.start - 1, span.end].some((at) => isIdentifierCharacter(source.text.charCodeAt(at)));
    edits.push({ span, text: needsBrackets ? `(${text})` : text });
  }
  const rewritten = edited(source, step, edits);
  const readBack = tryReading(scope, edited(source, clause.declaration, edits), (declaration, elaborator) =>
    declaration.kind === 'constant' ? elaborator.classifier(declaration.type) : undefined,
  );
  if (readBack && isVariant(readBack, refined)) return rewritten;
  const { text, fidelity } = printClause(scope, name, refined);
  return fidelity === 'unreadable' ? undefined : source.text.slice(step.start, clause.declaration.start) + text;
}

/** `-` stays `-`. Other names get that of the head, and stay clear of every name in the development. */
function caseName(clauseName: string, head: Head, taken: Set<string>, { history }: IncrementalCheck): string {
  if (clauseName === '-') return clauseName;
  const stem = `${clauseName}/${head.kind === 'constant' ? lastPart(head.constant.name).split('/').at(-1) : 'var'}`;
  let name = stem;
  for (let number = 2; taken.has(name) || history.bindingAt(name, Infinity); number++) name = stem + number;
  taken.add(name);
  return name;
}

/** Undefined unless the declaration is a well-typed clause, and `variable` one of its own. */
export function splitClause(check: IncrementalCheck, reading: Reading, variable: Variable): Split | undefined {
  const clause = writtenClause(reading);
  const slot = clause ? slotOfVariable(clause, variable) : -1;
  if (!clause || slot < 0) return undefined;
  const { step, scope } = reading;
  const { facts, signature } = check.development;
  const instance = new Instance(clause.binders, Context.EMPTY);
  instance.all();
  const term = bodyOf(instance.at(slot)) as MetaRoot;
  const { context, type } = term.head;
  if (familyOf(type).primitive) return { refusal: `${familyOf(type).name} has infinitely many literals` };

  const texts: string[] = [];
  const blocks = new Set<string>();
  const taken = new Set<string>();
  let refusal = 'unification cannot decide which cases are possible';
  const splitter = new Splitter(facts.worlds.get(familyOf(clause.target)) ?? [], signature.subordination, 0);
  const isComplete = splitter.forEachCase({ number: -1, context, type, term }, ({ head }) => {
    if (head.kind === 'entry') return !!blocks.add(head.block.name);
    if (head.kind === 'constant' && scope.lookUp(head.constant.name) !== head.constant) {
      refusal = `the constructor ${head.constant.name} is not in scope here`;
      return false;
    }
    const text = caseText(clause, instance, caseName(clause.declaration.name.name, head, taken, check), reading);
    if (text === undefined) refusal = 'one of its cases cannot be written as a clause';
    else texts.push(text);
    return text !== undefined;
  });
  if (!isComplete) return { refusal };

  const remarks = Array.from(
    blocks,
    (block) => `%{ ${variable.name} may also be a parameter of the block ${block}. }%`,
  );
  const isOneLine = !/[\r\n]/.test(step.source.text.slice(step.start, step.end));
  const separator = `${isOneLine ? '\n' : '\n\n'}${indentationAt(step.source, step.start)}`;
  return { edit: replacement(step.source, step, [...texts, ...remarks].join(separator)), cases: texts.length };
}
