/** The entry point of circular terms, which `pipeline/extensions.ts` loads on demand. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import type { CoreDeclaration, DeclarationOf, Expression } from '../../language/syntax/surface.js';
import { addConstant } from '../../pipeline/handlers/signature.js';
import type { Step } from '../../pipeline/step.js';
import type { Facts } from '../../totality/facts.js';
import { Circularity } from './circularity.js';
import { declareIfCircular } from './definitions.js';
import { withoutCotype } from './names.js';
import { circularAnswers, tentatively } from './queries.js';
import { lookAheadError } from './settling.js';

type Plain = (declaration: CoreDeclaration) => void;

const CLAIMS: ReadonlySet<CoreDeclaration['kind']> = new Set([
  ...(['worlds', 'terminates', 'reduces', 'covers', 'unique', 'total'] as const),
  ...(['prove', 'establish', 'assert', 'compile'] as const),
]);

function declareCotype({ name }: DeclarationOf<'constant'>, kind: Expression, step: Step): void {
  Circularity.start(step.signature);
  addConstant(
    { ...step.elaborator.classifier(kind), name: name.name, span: step.span, coinductive: true },
    false,
    step,
  );
}

function define(declaration: DeclarationOf<'definition'>, step: Step, plain: Plain): void {
  const { signature, span } = step;
  const circularity = Circularity.of(signature);
  if (circularity && !declaration.name) {
    const description = { ...step.elaborator.definition(declaration), name: '_', span };
    tentatively(signature, () => circularity.restrictions.add(new Constant(-1, circularity.prepare(description))));
  } else if (!step.facts.timings.measure('reconstruction', () => declareIfCircular(declaration, step)))
    plain(declaration);
}

function dispatch(declaration: CoreDeclaration, step: Step, plain: Plain): void {
  if (declaration.kind !== 'constant' && declaration.kind !== 'definition') return plain(declaration);
  const kind = declaration.type && !step.signature.lookUp('cotype') ? withoutCotype(declaration.type) : undefined;
  if (declaration.kind === 'definition') define(kind ? { ...declaration, type: kind } : declaration, step, plain);
  else if (kind) declareCotype(declaration, kind, step);
  else plain(declaration);
}

/** A structure could change priorities, or assign to what a cycle needs. */
function requireTopLevel(declared: readonly Constant[]): void {
  const circular = declared.find(({ coinductive, recursion }) => coinductive || recursion);
  if (!circular) return;
  const what = circular.coinductive ? 'a cotype cannot be declared' : 'an omitted term cannot be circular';
  throw new Problem('circular/unsupported', `${what} inside a %sig`, undefined, {
    notes: ['Put cotypes and recursive definitions at the top level. Signatures may use them.'],
  });
}

function run(declaration: CoreDeclaration, step: Step, plain: Plain): void {
  const { signature, span } = step;
  const constantCount = signature.constants.length;
  if (CLAIMS.has(declaration.kind)) Circularity.of(signature)?.waiting.requireNoUser();
  dispatch(declaration, step, plain);
  const circularity = Circularity.of(signature);
  if (!circularity) return;
  if (step.development.modules.isInSignature) return requireTopLevel(signature.constants.slice(constantCount));
  if (declaration.kind === 'fixity' || !('name' in declaration) || !declaration.name) return;
  const { name } = declaration.name;
  const [waiter] = circularity.waiting.waitersFor(name);
  if (!waiter) return;
  const what = declaration.kind === 'definition' ? 'a definition on no cycle' : 'no definition';
  throw lookAheadError(name, what, waiter.span.source.span(waiter.missing.get(name)!), span);
}

function failWaitersFor(name: string, facts: Facts): void {
  const waiting = Circularity.of(facts.signature)?.waiting;
  for (const waiter of waiting?.waitersFor(name) ?? []) waiting!.fail(waiter, facts);
}

function markFailed(declaration: CoreDeclaration, facts: Facts): void {
  if (declaration.kind !== 'fixity' && 'name' in declaration && declaration.name)
    failWaitersFor(declaration.name.name, facts);
}

function markUnreadable(text: string, facts: Facts): void {
  failWaitersFor(text.split(/[\s:]/, 1)[0], facts);
}

/** A definition looks ahead only within its file. */
function endFile(source: Source, facts: Facts): Problem[] {
  const waiting = Circularity.of(facts.signature)?.waiting;
  if (!waiting) return [];
  const left = [...waiting.unsettled.values()].filter(({ span, body }) => span.source === source && !body);
  left.sort((first, second) => first.span.start - second.span.start);
  const lacking = left.flatMap(({ missing }) =>
    Array.from(
      missing.values(),
      (use) => new Problem('name/undeclared', `${use.name} is not declared`, source.span(use)),
    ),
  );
  const stalled = left.flatMap(({ stall, span }) =>
    stall ? [new Problem(stall.code, stall.message, span, stall.explanation)] : [],
  );
  for (const definition of left) waiting.fail(definition, facts);
  return lacking.length > 0 ? lacking : stalled;
}

/** All that the rest of totalf may use. */
export const CIRCULAR = { run, markFailed, markUnreadable, endFile, circularAnswers, withoutCotype };

export type CircularExtension = typeof CIRCULAR;
