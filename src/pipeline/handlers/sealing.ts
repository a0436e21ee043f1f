/**
 * A theorem for which the prover wrote clauses is sealed, and so is every family whose derivations can hold its own.
 * A sealed family may be called in the proofs of theorems. Nothing may depend on which derivations it has, so every
 * statement means the same with the prover's clauses as without them.
 */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { readMode } from '../../totality/modes/specification.js';
import { describeBlock } from '../../totality/provenance.js';
import { Problem, type Related } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { howToWriteOut, type Origin, whereProved } from '../../language/lf/generated.js';
import { ExtensionName, type Signature } from '../../language/lf/signature.js';
import { familyOf, Tag, type Term } from '../../language/lf/term.js';
import { signOfDefinition } from '../../reasoning/prover/definitions.js';
import { occursInArguments } from '../../reasoning/prover/worlds.js';
import type { Declaration } from '../../language/syntax/surface.js';
import { sortsOf } from '../extensions.js';
import { subjectsOf } from '../recovery.js';
import type { Step } from '../step.js';

/** `use` says what depends on the derivations of the sealed `family`, and `place` is where that was declared. */
function exposes(use: string, family: Constant, place: Span | undefined, step: Step, advice?: string): Problem {
  const origin = step.signature.generated.sealed.get(family)!;
  const through = family === origin.theorem ? [] : [`A derivation of ${family.name} can hold a part of that proof.`];
  const places: Related[] = [{ message: 'declared here', span: place ?? step.span }, whereProved(origin)];
  return new Problem(
    'prover/hidden-clauses',
    `${use}, so its meaning would depend on the clauses that the prover writes for ${origin.theorem.name}`,
    undefined,
    {
      notes: [...through, advice ?? howToWriteOut(origin)],
      related: places.filter(({ span }) => span !== step.span),
    },
  );
}

/** The translation of a sort ranges only over what its type family does, and over derivations that it outputs. */
function requireOpenArguments(family: Constant, step: Step): void {
  const { declarations, sealed } = step.signature.generated;
  const argument = family.binders.map(({ type }) => familyOf(type)).find((other) => sealed.has(other));
  if (argument && !declarations.has(family) && !family.isInternal)
    throw exposes(`${family.name} ranges over derivations of ${argument.name}`, argument, family.span, step);
}

/** An entry of a sealed family is a case of a proof. A variable of one would decide which contexts there are. */
export function requireOpenVariables(block: Block, step: Step): void {
  const { binders, some, span } = block;
  const families = binders.slice(0, some).map(({ type }) => familyOf(type));
  const family = families.find((other) => step.signature.generated.sealed.has(other));
  if (family) throw exposes(`${describeBlock(block)} ranges over derivations of ${family.name}`, family, span, step);
}

/** The totality of a definition is a claim about its derivations. That of a theorem is one about its arguments. */
function requireTheorem(theorem: TotalityTheorem, step: Step): void {
  const { family, span } = theorem;
  const { declarations, sealed } = step.signature.generated;
  if (!sealed.has(family) || declarations.has(family) || step.facts.statedWorlds.has(family)) return;
  const sign = signOfDefinition(theorem);
  if (!sign) return;
  const advice = `It counts as a definition since ${sign.reason}. If it is a theorem, declare it with %theorem.`;
  throw exposes(`${family.name} is a definition`, family, span, step, advice);
}

function requireNoUniqueness(family: Constant, step: Step): void {
  const theorem = step.facts.uniqueness.get(family)?.at(0);
  if (theorem && step.signature.generated.sealed.has(family))
    throw exposes(`a %unique compares derivations of ${family.name}`, family, theorem.span, step);
}

/** A theorem holds in the source's blocks only as long as the entries that the prover added cannot occur in it. */
export function requireStatedWorld({ family, world }: TotalityTheorem, { signature, subordination }: Facts): void {
  const { declarations, sealed } = signature.generated;
  if (declarations.has(family)) return;
  const entry = world
    .flatMap(({ binders, written }) => binders.slice(written ?? binders.length))
    .map(({ type }) => familyOf(type))
    .find((added) => occursInArguments(added, family, subordination));
  if (!entry) return;
  const message = `the prover added a hypothesis of ${entry.name} to the world of ${family.name}, whose arguments can now hold it`;
  const origin = sealed.get(family);
  throw new Problem('prover/hidden-clauses', message, undefined, { related: origin ? [whereProved(origin)] : [] });
}

/** Seals `families` and all above them, and checks what has been declared about those. */
function seal(families: readonly Constant[], origin: Origin, step: Step): void {
  const { facts, journal, signature } = step;
  const { sealed } = signature.generated;
  const reached = new Set(families);
  const added: Constant[] = [];
  for (const family of reached) {
    if (sealed.has(family)) continue;
    journal.put(sealed, family, origin);
    added.push(family);
    for (const upper of facts.subordination.directlyAbove(family)) reached.add(upper);
  }
  for (const family of added) {
    const theorem = facts.totality.get(family);
    if (theorem) requireTheorem(theorem, step);
    requireNoUniqueness(family, step);
  }
  for (const family of reached) requireOpenArguments(family, step);
  for (const block of [...signature.blocks, ...[...facts.statedWorlds.values()].flat()])
    requireOpenVariables(block, step);
}

/** Records that the prover wrote `declarations` for `theorems`. */
export function sealProof(
  theorems: readonly Constant[],
  declarations: readonly (Constant | Block)[],
  step: Step,
): void {
  if (declarations.length === 0) return;
  const { journal, signature, span } = step;
  const origin = { theorem: theorems[0], span };
  for (const declaration of declarations) journal.put(signature.generated.declarations, declaration, origin);
  for (const theorem of theorems) seal([theorem], { theorem, span }, step);
  const auxiliaries = declarations.flatMap((other) => ('isFamily' in other && other.isFamily ? [other] : []));
  seal(auxiliaries, origin, step);
}

function sealedIn(type: Term, signature: Signature): Constant | undefined {
  if (type.tag === Tag.Pi) return sealedIn(type.args[0], signature) ?? sealedIn(type.args[1], signature);
  return signature.generated.sealed.has(familyOf(type)) ? familyOf(type) : undefined;
}

/** For the goal of a `%query` or `%solve`. */
export function requireOpenGoal(goal: Term, step: Step): void {
  const family = step.signature.generated.sealed.size > 0 && sealedIn(goal, step.signature);
  if (family) throw exposes(`this goal searches the clauses of ${family.name}`, family, undefined, step);
}

function checkDeclaration(declaration: Declaration, step: Step): void {
  const { facts, signature, source } = step;
  if (declaration.kind === 'block') requireOpenVariables(signature.blocks.at(-1)!, step);
  if (declaration.kind === 'theorem') {
    for (const block of facts.statedWorlds.get(signature.resolveFamily(declaration.name, source))!)
      requireOpenVariables(block, step);
  }
  if (declaration.kind !== 'unique' && declaration.kind !== 'covers') return;
  for (const specification of declaration.modes) {
    const subjects = subjectsOf({ ...declaration, kind: 'mode', modes: [specification] });
    if (subjects.some(({ name }) => signature.lookUp(name) instanceof ExtensionName)) continue;
    const { family } = readMode(specification, signature, source);
    requireNoUniqueness(family, step);
    // It looks at no premise, so the lemmas of the source may have one.
    const isProved = facts.proverGroups.flat().some((theorem) => theorem.family === family);
    if (declaration.kind === 'covers' && isProved && signature.generated.sealed.has(family))
      throw exposes(`a %covers examines the clauses of ${family.name}`, family, undefined, step);
  }
}

/** Calls `run`, and seals the families that it puts above a sealed one. */
export function spreadingSeals(step: Step, run: () => void): void {
  const { subordination, generated } = step.signature;
  const { sealed } = generated;
  const { edgeCount } = subordination;
  run();
  if (sealed.size === 0) return;
  for (const family of subordination.grownSince(edgeCount)) {
    const lower = subordination.directlyBelow(family).find((other) => sealed.has(other));
    if (lower && !sealed.has(family)) seal([family], sealed.get(lower)!, step);
  }
}

/** Calls `run`, which runs `declaration`, and rejects the declaration if it looks into a sealed family. */
export function keepingSeals(declaration: Declaration, step: Step, run: () => void): void {
  const { facts, signature } = step;
  if (declaration.kind === 'trustme') return run();
  spreadingSeals(step, run);
  if (signature.generated.sealed.size === 0) return;
  for (const { theorem } of step.theorems) {
    if (!theorem) continue;
    const stated = sortsOf(signature)?.untranslated(theorem) ?? theorem;
    requireTheorem(stated, step);
    requireStatedWorld(stated, facts);
  }
  checkDeclaration(declaration, step);
}
