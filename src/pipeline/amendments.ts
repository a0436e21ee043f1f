/**
 * The changes that a proof needs in what the author wrote. A lemma that uses the induction hypothesis joins each
 * declaration about its theorem. A block that gets an entry is replaced in the `%worlds`, and premises assume the entry.
 */
import type { Source, Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import { Names } from '../language/lf/names.js';
import { Printer } from '../language/lf/printer.js';
import { BlockLabel } from '../language/lf/signature.js';
import { instantiate } from '../language/lf/substitution.js';
import { targetOf } from '../language/lf/term.js';
import { inhabitant } from '../language/lf/inhabitation.js';
import type { CallPattern, Declaration, Expression, OrderExpression } from '../language/syntax/surface.js';
import type { Companion, Program } from '../reasoning/prover/program.js';
import { callPattern } from '../reasoning/prover/program-text.js';
import { bind, openPis, termsOf, type Variable, variablesFor } from '../reasoning/prover/variable.js';
import { arrange } from '../reasoning/prover/worlds.js';
import { clauseOf } from '../totality/clause.js';
import { isByProver } from '../totality/provenance.js';
import type { Development } from './development.js';
import { type Edit, insertionAt } from './edit.js';

/** The edits within one declaration. */
export interface Amendment {
  readonly span: Span;
  readonly edits: readonly Edit[];
}

export function declarationAt({ source, start }: Span, development: Development): Declaration {
  let declaration = development.parser(source, start).next()!;
  while (declaration.kind === 'trustme') declaration = declaration.declaration;
  return declaration;
}

type OrderLeaf = OrderExpression & { readonly kind: 'argument' };

function leavesOf(order: OrderExpression): OrderLeaf[] {
  return order.kind === 'argument' ? [order] : order.parts.flatMap(leavesOf);
}

function ordersOf(declaration: Declaration): OrderExpression[] {
  if (declaration.kind === 'reduces') return [declaration.smaller, declaration.larger];
  return declaration.kind === 'total' || declaration.kind === 'terminates' ? [declaration.order] : [];
}

/** Puts each companion before the pattern of its theorem, and its arguments into the orders. */
function joinPatterns(
  source: Source,
  patterns: readonly CallPattern[],
  leaves: readonly OrderLeaf[],
  companions: readonly Companion[],
  names: Names,
): Edit[] {
  for (const arg of patterns.flatMap(({ args }) => args)) if (arg) names.reserve(arg.name);
  const joined = new Map<OrderLeaf['names'][number], string[]>();
  const added = companions.flatMap(({ family, theorem, positionOf }) => {
    const pattern = patterns.findLast((written) => written.family.name === theorem.name);
    if (!pattern) return [];
    const named = new Map<number, string>();
    for (const written of leaves.flatMap((leaf) => leaf.names)) {
      const index = pattern.args.findIndex((arg) => arg?.name === written.name);
      if (index < 0) continue;
      const position = positionOf(theorem.implicit + index);
      if (!named.has(position)) named.set(position, names.existential(undefined, written.name));
      joined.set(written, [...(joined.get(written) ?? []), named.get(position)!]);
    }
    return insertionAt(source, pattern.start, `${callPattern(family, (position) => named.get(position))} `);
  });
  const edits: Edit[] = [];
  for (const leaf of leaves) {
    for (const written of leaf.names.filter((name) => joined.has(name))) {
      const isBare = written.start === leaf.start;
      edits.push(insertionAt(source, written.start, `${isBare ? '(' : ''}${joined.get(written)!.join(' ')} `));
      if (isBare) edits.push(insertionAt(source, written.end, ')'));
    }
  }
  // An order may end where the first pattern starts.
  return [...edits, ...added];
}

function amendClaim(span: Span, { companions, extended }: Program, development: Development): Edit[] {
  const { source } = span;
  const { signature } = development;
  const declaration = declarationAt(span, development);
  if (!('patterns' in declaration)) return [];
  const labels = (declaration.kind === 'worlds' ? declaration.blocks : []).flatMap((written): Edit[] => {
    const label = signature.lookUp(written.name);
    if (!(label instanceof BlockLabel) || !label.blocks.some((block) => extended.has(block))) return [];
    const text = label.blocks.map((block) => (extended.get(block) ?? block).name).join(' | ');
    return [{ ...source.span(written), text }];
  });
  const leaves = ordersOf(declaration).flatMap(leavesOf);
  return [...labels, ...joinPatterns(source, declaration.patterns, leaves, companions, new Names(signature))];
}

/** `type`, and what is left of it behind each of its binders. */
function tailsOf(type: Expression): Expression[] {
  const rest = type.kind === 'pi' ? type.body : type.kind === 'arrow' ? type.codomain : undefined;
  return [type, ...(rest ? tailsOf(rest) : [])];
}

function isBackwards(type: Expression): boolean {
  return type.kind === 'arrow' && type.codomain.start < type.domain.start;
}

/** Each call of one of the theorems under a block assumes the new entries of that block too. */
function amendClause(clause: Constant, { groups }: Program, development: Development): Edit[] {
  const { signature, facts } = development;
  const { source } = clause.span!;
  const declaration = declarationAt(clause.span!, development);
  if (declaration.kind !== 'constant') return [];
  const { binders, premises } = clauseOf(clause);
  const variables = variablesFor(binders);
  const written = tailsOf(declaration.type).flatMap((tail) => (tail.kind === 'arrow' ? [tail.domain] : []));
  return premises.flatMap(({ slot }) => {
    const { type, range } = binders[slot];
    const claim = groups.at(-1)!.find(({ family }) => family === targetOf(type).head);
    const premise = range && written.find((domain) => domain.start < range.end && range.start < domain.end);
    if (!claim || !premise) return [];
    const { locals } = openPis(instantiate(type, termsOf(variables)));
    const needed = locals.filter(({ family }) => facts.subordination.isSubordinate(family, claim.family));
    const telescope = arrange(needed, locals, claim.world, inhabitant) ?? [];
    const scope = bind([...variables, ...locals]);
    const entries = new Map<number, Variable[]>();
    let passed = 0;
    for (const local of telescope) {
      if (locals.includes(local)) passed = Math.max(passed, locals.indexOf(local) + 1);
      else entries.set(passed, [...(entries.get(passed) ?? []), local]);
    }
    const tails = tailsOf(premise);
    return [...entries].flatMap(([count, added]) => {
      if (count >= tails.length) return [];
      const printer = new Printer(signature, { slots: scope.binders, isParameter: (at) => at >= variables.length });
      const text = added.map((entry) => `${printer.premise(scope.close(entry.type))} -> `).join('');
      const tail = tails[count];
      if (!tails.slice(count - 1, count + 1).some(isBackwards)) return [insertionAt(source, tail.start, text)];
      return [insertionAt(source, tail.start, `(${text}(`), insertionAt(source, tail.end, '))')];
    });
  });
}

/** `claims` are the `%worlds`, `%terminates`, `%reduces` and `%total` of the theorems. Assumes that `program` is declared. */
export function amendments(program: Program, claims: readonly Span[], development: Development): Amendment[] {
  const families = program.extended.size > 0 ? program.groups.at(-1)!.map(({ family }) => family) : [];
  const clauses = families
    .flatMap((family) => family.clauses)
    .filter((clause) => !program.clauses.includes(clause) && clause.span && !isByProver(clause.span));
  return [
    ...clauses.map((clause) => ({ span: clause.span!, edits: amendClause(clause, program, development) })),
    ...claims.map((span) => ({ span, edits: amendClaim(span, program, development) })),
  ].filter(({ edits }) => edits.length > 0);
}
