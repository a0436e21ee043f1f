/** Definitions that look ahead, or mention one that does. The type is declared at once, and the body is checked later. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Approximation } from '../../language/elaborate/approximate.js';
import { type Elaborated, Elaborator } from '../../language/elaborate/elaborator.js';
import { reconstruct, type Reconstruction } from '../../language/elaborate/exact.js';
import type { Constant } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { expandDefinitions } from '../../language/lf/expansion.js';
import type { Signature } from '../../language/lf/signature.js';
import { Tag, type Term } from '../../language/lf/term.js';
import type { DeclarationOf, Identifier, Name } from '../../language/syntax/surface.js';
import type { Step } from '../../pipeline/step.js';
import { Circularity } from './circularity.js';
import { freeNames, mayBeDeclaredLater, mayHaveCotypeLater } from './names.js';
import { LacksBody, RULES } from './rules.js';
import { blaming, settle } from './settling.js';
import { Unsettled } from './waiting.js';

type Definition = DeclarationOf<'definition'> & { readonly name: Name };

/** Reads a declaration later than it stands, with the `meanings` that its names had there. */
class LateElaborator extends Elaborator {
  constructor(
    signature: Signature,
    source: Source,
    private readonly meanings: ReadonlyMap<string, Constant>,
  ) {
    super(signature, source);
  }

  protected override reconstruct<Result>(
    work: (approximation: Approximation, exact: Reconstruction) => Result,
  ): Result {
    const { signature, source, meanings } = this;
    const [result, reconstruction] = reconstruct(signature, source, false, (_, exact) =>
      work(
        new Approximation(signature, source, ({ name }, binder) => (binder ? undefined : meanings.get(name))),
        exact,
      ),
    );
    reconstruction.requireSolved();
    return result;
  }
}

/** The result of `work`, unless that needs a body that is not there yet. */
function unlessEarly<Result>(work: () => Result): Result | LacksBody {
  try {
    return work();
  } catch (error) {
    if (error instanceof LacksBody) return error;
    throw error;
  }
}

function requireSameType({ binders, target }: Elaborated, constant: Constant): void {
  const isSame =
    binders.length === constant.binders.length &&
    binders.every(({ type }, slot) => equal(type, constant.binders[slot].type)) &&
    equal(target, constant.target);
  if (isSame) return;
  const message = `the body of ${constant.name} ${binders.length > constant.binders.length ? 'has a variable or an omitted term that its type does not determine' : 'says more about its type than is written'}`;
  const notes = ['The type of a definition that looks ahead is reconstructed without its body. Write the term out.'];
  throw new Problem('type/ambiguous', message, undefined, { notes });
}

/** Undefined if it has to wait for the body of another. */
function checkedBody(definition: Unsettled, circularity: Circularity): Term | undefined {
  const { constant, declaration, span, meanings } = definition;
  const { signature, waiting } = circularity;
  const elaborated = unlessEarly(() => {
    const read = new LateElaborator(signature, span.source, meanings).definition({
      ...declaration,
      use: 'abbreviation',
    });
    requireSameType(read, constant);
    return read;
  });
  if (!(elaborated instanceof LacksBody))
    return circularity.fold(constant.binders, [{ term: elaborated.value!, type: constant.target }], span).terms[0];
  if (elaborated.constant === constant)
    throw new Problem(
      'circular/look-ahead',
      `checking the body of ${constant.name} needs the unfolding of that very body`,
    );
  signature.journal.set(definition, 'stall', elaborated);
  waiting.await(elaborated.constant, definition);
  return undefined;
}

/** Gives `definition` its body, and returns the constants that can be unfolded from now on. */
function complete(definition: Unsettled, written: Term, circularity: Circularity): Constant[] {
  const { signature, waiting, restrictions } = circularity;
  const { journal } = signature;
  const { constant } = definition;
  const body = expandDefinitions(written);
  journal.set(definition, 'body', body);
  restrictions.addBody(constant, body);
  for (const other of waiting.mentionedIn([body])) waiting.join(definition, other);
  const { group } = definition;
  journal.set(group, 'unchecked', group.unchecked - 1);
  if (group.unchecked === 0) {
    settle(group, circularity);
    return group.members.map((member) => member.constant);
  }
  // Unfolding it ends even if the definition is wrong, so the other bodies may rely on it already.
  if (body.tag !== Tag.Constant || body.head.isDefined) return [];
  journal.set(constant.recursion!, 'body', body);
  return [constant];
}

/** Checks each body that the declaration of `definition` lets be checked. It may bring its own `body`. */
function proceed(definition: Unsettled, body: Term | undefined, circularity: Circularity): void {
  const { waiting, signature } = circularity;
  const { journal } = signature;
  const { constant } = definition;
  const ready = new Set<Unsettled>();
  journal.put(waiting.unsettled, constant, definition);
  for (const name of definition.missing.keys()) waiting.await(name, definition);
  for (const waiter of waiting.release(constant.name)) {
    if (waiter !== definition) definition.lookedAheadAt ??= waiter.span.source.span(waiter.missing.get(constant.name)!);
    journal.put(waiter.meanings, constant.name, constant);
    journal.put(waiter.missing, constant.name, undefined);
    waiting.join(waiter, definition);
    if (waiter.missing.size === 0) ready.add(waiter);
  }
  if (definition.missing.size === 0) ready.add(definition);
  for (const next of ready) {
    ready.delete(next);
    const unfoldable = blaming(next.span, () => {
      const checked = (next === definition && body) || checkedBody(next, circularity);
      return checked ? complete(next, checked, circularity) : [];
    });
    for (const known of unfoldable) for (const waiter of waiting.release(known)) ready.add(waiter);
  }
}

function declareType({ name }: Definition, scheme: Elaborated, { signature, span }: Step): Constant {
  const recursion = { body: undefined, rules: RULES };
  const unknown = { value: undefined, abbreviation: false, recursion, looksAhead: true };
  return signature.declare({ ...scheme, ...unknown, name: name.name, span });
}

/** False if it is no definition of an object with a written type. */
function defer(declaration: Definition, ahead: Map<string, Identifier>, step: Step): boolean {
  const { signature, source, span } = step;
  const { type, value } = declaration;
  const scheme = type && step.elaborator.classifier(type);
  if (!scheme || scheme.target.tag === Tag.Type) return false;
  const meanings = new Map<string, Constant>();
  for (const [name, use] of [...freeNames(type), ...freeNames(value)])
    if (signature.lookUp(name)) meanings.set(name, signature.resolveConstant(use, source));
  const circularity = Circularity.start(signature);
  const constant = declareType(declaration, scheme, step);
  proceed(new Unsettled(constant, declaration, span, meanings, ahead), undefined, circularity);
  return true;
}

/** A definition that mentions an unsettled one may turn out to be on its cycle. False if it mentions none. */
function join(declaration: Definition, circularity: Circularity, step: Step): boolean {
  const { span, journal } = step;
  const read = unlessEarly(() => step.elaborator.definition(declaration));
  if (read instanceof LacksBody) return defer(declaration, new Map(), step);
  if (read.target.tag === Tag.Type) return false;
  const mark = journal.mark();
  const prepared = circularity.prepare({ ...read, span });
  if (circularity.waiting.mentionedIn([prepared.value!]).length === 0) {
    journal.cutBack(mark);
    return false;
  }
  proceed(new Unsettled(declareType(declaration, prepared, step), declaration, span), prepared.value, circularity);
  return true;
}

function lookAhead(declaration: Definition, ahead: Map<string, Identifier>, step: Step): boolean {
  const { signature, source, development } = step;
  const { name, end } = declaration;
  // With no cotype anywhere, no cycle can be guarded, and the name is simply undeclared.
  if (!Circularity.of(signature) && !mayHaveCotypeLater(end, source)) return false;
  for (const use of ahead.values())
    if (use.name !== name.name && !mayBeDeclaredLater(use.name, end, source)) signature.resolve(use, source, []);
  const [first] = ahead.values();
  if (development.modules.isInSignature) {
    throw new Problem('circular/unsupported', 'a definition cannot look ahead inside a %sig', source.span(first), {
      notes: ['Put recursive definitions at the top level. Signatures may use them.'],
    });
  }
  if (declaration.type) return defer(declaration, ahead, step);
  const message = `${name.name} looks ahead to ${first.name}, so its type must be written`;
  throw new Problem('circular/look-ahead', message, source.span(first));
}

/** Returns whether the definition is one of these. If not, it has changed nothing. */
export function declareIfCircular(declaration: DeclarationOf<'definition'>, step: Step): boolean {
  const { signature, development } = step;
  const { name, use, value } = declaration;
  if (!name || use !== 'plain') return false;
  const undeclared = [...freeNames(value)].filter(([word, { upperCase }]) => !upperCase && !signature.lookUp(word));
  if (undeclared.length > 0) return lookAhead({ ...declaration, name }, new Map(undeclared), step);
  const circularity = Circularity.of(signature);
  if (!circularity || circularity.waiting.unsettled.size === 0 || development.modules.isInSignature) return false;
  return join({ ...declaration, name }, circularity, step);
}
