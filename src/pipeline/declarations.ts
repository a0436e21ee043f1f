import type { CoreDeclaration } from '../language/syntax/surface.js';
import { lacksExtension, loadedExtensions } from './extensions.js';
import * as analyses from './handlers/analyses.js';
import { compile } from './handlers/compile.js';
import { useDomain } from './handlers/domains.js';
import { amongModules } from './handlers/modules.js';
import { withOrderAdvice } from './handlers/order-advice.js';
import { assert, prove } from './handlers/prover.js';
import { despiteProvisionalFreezes } from './handlers/provisional.js';
import { keepingSeals } from './handlers/sealing.js';
import * as search from './handlers/search.js';
import * as signature from './handlers/signature.js';
import { passOverFailure, requireUnsafe, thaw } from './handlers/unsafe.js';
import type { Handler, Step } from './step.js';

const trust: Handler<'trustme'> = ({ declaration }, step) => {
  requireUnsafe('%trustme', step);
  step.trusting = true;
  passOverFailure(() => runDeclaration(declaration, step), step);
};

const HANDLERS: { readonly [Kind in CoreDeclaration['kind']]: Handler<Kind> } = {
  constant: signature.declareConstant,
  definition: signature.declareDefinition,
  fixity: signature.declareFixity,
  name: signature.declareNames,
  block: signature.declareBlock,
  union: signature.declareUnion,
  theorem: signature.declareTheorem,
  subord: signature.declareSubordination,
  freeze: signature.freeze,
  use: useDomain,

  mode: analyses.declareModes,
  worlds: analyses.declareWorlds,
  terminates: withOrderAdvice(analyses.declareTermination),
  reduces: analyses.declareReduction,
  covers: analyses.declareCoverage,
  unique: analyses.declareUniqueness,
  total: withOrderAdvice(analyses.declareTotality),

  query: search.query,
  querytabled: search.queryTabled,
  solve: search.solve,
  deterministic: search.deterministic,
  tabled: search.tabled,
  keepTable: search.tabled,

  prove,
  establish: prove,
  assert,

  compile,

  refinement: lacksExtension,
  subsort: lacksExtension,
  sorting: lacksExtension,
  refine: lacksExtension,

  trustme: trust,
  thaw,
  reopen: thaw,
};

/** Offers the declaration to each extension from number `first` on, and then to its handler. */
function dispatch(declaration: CoreDeclaration, step: Step, first = 0): void {
  const extension = loadedExtensions().at(first);
  if (extension) return extension.run(declaration, step, (plain) => dispatch(plain, step, first + 1));
  (HANDLERS[declaration.kind] as (declaration: CoreDeclaration, step: Step) => void)(declaration, step);
}

export function runDeclaration(declaration: CoreDeclaration, step: Step): void {
  signature.requirePlainNames(declaration, step);
  amongModules(declaration, step, () =>
    keepingSeals(declaration, step, () => despiteProvisionalFreezes(() => dispatch(declaration, step), step)),
  );
}
