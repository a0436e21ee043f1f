/** The entry point of sorts, which `pipeline/extensions.ts` loads on demand. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Signature } from '../../language/lf/signature.js';
import type { CoreDeclaration } from '../../language/syntax/surface.js';
import type { Step } from '../../pipeline/step.js';
import { declareRefinement, declareSortedBlock, declareSorting, declareSubsort, refine } from './declarations.js';
import { SortDescriptions } from './description.js';
import { SortDisplay } from './display.js';
import { declaresSorts, explicitLines } from './listing.js';
import { PinnedSorts } from './pins.js';
import { keepSortsFromProver, refusalToProve } from './prover.js';
import { prepareQuery } from './queries/query.js';
import { markFailed, markUnreadable } from './recovery.js';
import { withSorts } from './refuting.js';
import { untranslated } from './stated.js';
import { SortStore } from './store.js';
import { interceptDirective } from './totality/directives.js';
import { watchSorts } from './totality/judgments.js';
import { requireWellFoundedSorts } from './well-founded.js';

type Plain = (declaration: CoreDeclaration) => void;

/** Takes a declaration of plain Twelf that is about sorts, and returns whether it did. */
export type Interceptor = (declaration: CoreDeclaration, step: Step, plain: Plain) => boolean;

/** They see declarations only once the development has a sort. */
const INTERCEPTORS: readonly Interceptor[] = [keepSortsFromProver, interceptDirective];

function isUsedIn(signature: Signature): boolean {
  return SortStore.of(signature).families.length > 0;
}

/** A structure copies no sorts, so a signature must have none. */
function requireTopLevel({ development }: Step): void {
  if (!development.modules.isInSignature) return;
  throw new Problem('sort/misplaced', 'sorts cannot be declared or given inside a %sig', undefined, {
    notes: ['Put this at the top level, after a %struct or %include of the signature.'],
  });
}

function handlerOf(declaration: CoreDeclaration, plain: Plain): ((step: Step) => void) | undefined {
  switch (declaration.kind) {
    case 'refinement':
      return (step) => declareRefinement(declaration, step);
    case 'subsort':
      return (step) => declareSubsort(declaration, step);
    case 'sorting':
      return (step) => declareSorting(declaration, step);
    case 'refine':
      return (step) => refine(declaration, step);
    case 'block':
      if (![...declaration.some, ...declaration.entries].some(({ sort }) => sort)) return undefined;
      return (step) => declareSortedBlock(declaration, step, plain);
    default:
      return undefined;
  }
}

function run(declaration: CoreDeclaration, step: Step, plain: Plain): void {
  const handler = handlerOf(declaration, plain);
  if (handler) {
    requireTopLevel(step);
    watchSorts(step.facts);
    step.facts.timings.measure('reconstruction', () => handler(step));
  } else if (!isUsedIn(step.signature) || !INTERCEPTORS.some((intercept) => intercept(declaration, step, plain)))
    plain(declaration);
  requireWellFoundedSorts(step.signature);
}

/** All that the rest of totalf may use. */
export const SORTS = {
  run,
  markFailed,
  markUnreadable,
  isUsedIn,
  SortStore,
  SortDescriptions,
  SortDisplay,
  prepareQuery,
  declaresSorts,
  explicitLines,
  PinnedSorts,
  untranslated,
  withSorts,
  refusalToProve,
  requireWellFoundedSorts,
};

export type SortsExtension = typeof SORTS;
