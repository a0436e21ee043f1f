/** The declarations that build the signature. */
import { clauseOf } from '../../totality/clause.js';
import type { Mode, World } from '../../totality/evidence.js';
import { checkModes } from '../../totality/modes/check.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { elaborateStatement } from '../../language/elaborate/statement.js';
import type { Range } from '../../language/diagnostics/source.js';
import { requireNoDomainHypothesis } from '../../reasoning/domains/hypotheses.js';
import type { Block, Constant, ConstantDescription } from '../../language/lf/constant.js';
import { expandBinders } from '../../language/lf/expansion.js';
import { operandCount } from '../../language/lf/printer.js';
import { BlockLabel } from '../../language/lf/signature.js';
import { isQualified } from '../../language/syntax/lexer.js';
import type { BlockExpression, CoreDeclaration, DeclarationOf } from '../../language/syntax/surface.js';
import type { Handler, Step } from '../step.js';

/** The parser lets these through, since what the prover writes is read back under its full name. */
export function requirePlainNames(declaration: CoreDeclaration, { source }: Step): void {
  if (declaration.kind === 'fixity' || !('name' in declaration)) return;
  for (const { name } of declaration.kind === 'solve' ? [...declaration.defines, declaration] : [declaration]) {
    if (!name || !isQualified(name.name)) continue;
    throw new Problem(
      'syntax/unexpected-token',
      `\`${name.name}\` is a qualified name, which cannot be declared`,
      source.span(name),
      {
        notes: ['If the full stop ends a declaration, put a space after it.'],
      },
    );
  }
}

/** Adds a constant, and checks it against its family's mode if search will use it. */
export function addConstant(description: ConstantDescription, asClause: boolean, step: Step): Constant {
  const constant = step.signature.declare(description, asClause);
  const family = constant.predicate;
  if (constant.isFamily || (constant.isDefined && !asClause)) return constant;
  if (step.development.domains.installed.size > 0) {
    for (const { type, unused, range } of constant.binders) {
      if (unused) requireNoDomainHypothesis(type, range && step.source.span(range));
    }
  }
  if (step.facts.modes.has(family)) step.verify([family], () => checkModes(clauseOf(constant), step.facts));
  return constant;
}

export const declareConstant: Handler<'constant'> = ({ name, type }, step) => {
  const elaborated = step.facts.timings.measure('reconstruction', () => step.elaborator.classifier(type));
  addConstant({ name: name.name, span: step.span, ...elaborated }, false, step);
};

/** A `%clause` adds no term to a frozen family, but it changes how search behaves. */
function requireUnanalysed({ name, predicate }: Constant, { facts }: Step): void {
  if (![facts.worlds, facts.terminations, facts.reductions].some((table) => table.has(predicate))) return;
  throw new Problem(
    'freeze/extended',
    `the clauses of ${predicate.name} have been analysed, so it cannot get the new clause ${name}`,
    undefined,
    {
      notes: [`Declare ${name} before ${predicate.name} is frozen.`],
      related: facts.subordination.whereFrozen(predicate),
    },
  );
}

/** To be called once a definition has been added. */
export function noteDefinition(constant: Constant, use: DeclarationOf<'definition'>['use'], step: Step): void {
  if (constant.isFamily) {
    if (use !== 'abbreviation') step.journal.put(step.facts.aliases, constant.family, constant);
  } else if (use === 'clause') requireUnanalysed(constant, step);
}

export const declareDefinition: Handler<'definition'> = (declaration, step) => {
  const elaborated = step.facts.timings.measure('reconstruction', () => step.elaborator.definition(declaration));
  if (!declaration.name) return;
  const { name, use } = declaration;
  noteDefinition(addConstant({ name: name.name, span: step.span, ...elaborated }, use === 'clause', step), use, step);
};

export const declareFixity: Handler<'fixity'> = ({ name, fixity }, { signature, source, journal }) => {
  const constant = signature.resolveConstant(name, source);
  const [taken, needed] = [constant.binders.length - constant.implicit, operandCount(fixity)];
  if (taken < needed) {
    const message = `${name.name} takes ${taken} explicit argument${taken === 1 ? '' : 's'}, and %${fixity.kind} needs ${needed}`;
    throw new Problem('name/bad-fixity', message, source.span(name));
  }
  journal.set(constant, 'fixity', fixity);
};

export const declareNames: Handler<'name'> = ({ family, existential, universal }, { signature, source, journal }) => {
  const constant = signature.resolveConstant(family, source);
  journal.set(constant.isFamily ? constant : signature.resolveFamily(family, source), 'names', {
    existential,
    universal,
  });
};

function elaborateBlock(name: string, { some, entries }: BlockExpression, range: Range, step: Step): Block {
  const { binders } = step.elaborator.telescope([...some, ...entries], range, undefined, some.length);
  step.journal.recording?.place({ binders });
  return { name: step.signature.qualify(name), binders: expandBinders(binders), some: some.length, span: step.span };
}

export const declareBlock: Handler<'block'> = (declaration, step) => {
  step.signature.declareBlock(elaborateBlock(declaration.name.name, declaration, declaration, step));
};

export const declareUnion: Handler<'union'> = ({ name, blocks }, { signature, source, span }) => {
  signature.bind(
    name.name,
    new BlockLabel(signature.qualify(name.name), signature.resolveBlocks(blocks, source), span),
  );
};

export function addStatement(family: Constant, mode: Mode, world: World, { facts, journal }: Step): void {
  journal.put(facts.modes, family, [mode]);
  journal.put(facts.statedWorlds, family, world);
}

/** A `%theorem` is a family with a mode. Its contexts matter only to the prover. */
export const declareTheorem: Handler<'theorem'> = (declaration, step) => {
  const { name, contexts } = declaration;
  const world = contexts.map((context, i) =>
    elaborateBlock(`${name.name}/context${i + 1}`, context, declaration, step),
  );
  const { mode, ...statement } = elaborateStatement(declaration, step.elaborator, step.source);
  const family = step.signature.declare({ ...statement, name: name.name, span: step.span });
  addStatement(family, mode, world, step);
};

export const declareSubordination: Handler<'subord'> = ({ pairs }, { signature, source, journal }) => {
  for (const pair of pairs) {
    const [lower, upper] = pair.map((name) => signature.resolvePredicate(name, source).family);
    journal.atomic(() => signature.subordination.add(lower, upper));
  }
};

export const freeze: Handler<'freeze'> = ({ families }, { signature, source, span }) => {
  signature.subordination.freeze(
    families.map((name) => signature.resolvePredicate(name, source).family),
    span,
  );
};
