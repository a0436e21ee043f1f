/** The declarations of the module system. Each copy that a structure makes passes the checks of any declaration. */
import { atStructure } from '../../extensions/modules/blame.js';
import type { DirectiveEntry } from '../../extensions/modules/module.js';
import { type Checker, declareStructure } from '../../extensions/modules/structure.js';
import { declareView } from '../../extensions/modules/view.js';
import { Problem, Problems, problemsOf } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import type { CoreDeclaration, ModuleDeclaration } from '../../language/syntax/surface.js';
import type { Theorem } from '../../totality/evidence.js';
import { sortsOf } from '../extensions.js';
import { Step } from '../step.js';
import { genericTheorems } from '../theorems.js';
import { despiteProvisionalFreezes } from './provisional.js';
import { requireOpenVariables, spreadingSeals } from './sealing.js';
import { addConstant, addStatement, noteDefinition } from './signature.js';

/** Runs a declaration as `step`, with the recovery that any has. */
export type Replay = (declaration: CoreDeclaration, step: Step) => void;

/** Calls `work` with a step for the copy at `span`, and moves what it throws or reports to the `%struct`. */
function forCopy(span: Span, { development }: Step, work: (step: Step) => void): void {
  const { diagnostics } = development;
  const earlier = diagnostics.length;
  try {
    work(new Step(development, span.source, span));
  } catch (error) {
    const moved = problemsOf(error).map((problem) => {
      const { span: place, ...rest } = atStructure(problem.toDiagnostic(), span);
      return new Problem(problem.code, problem.message, place, { ...problem.explanation, ...rest });
    });
    throw new Problems(moved);
  } finally {
    for (let at = earlier; at < diagnostics.length; at++)
      diagnostics[at] = { ...diagnostics[at], ...atStructure(diagnostics[at], span) };
  }
}

/** What a functor takes on trust, its instances do too, even where their check succeeds. */
function keepAssumed(step: Step): void {
  const { span } = step;
  const proved = step.theorems.flatMap(({ theorem, failure }) =>
    theorem && !failure && !theorem.assumption ? [theorem] : [],
  );
  for (const theorem of proved) step.assume(theorem, { reason: '%trustme', span });
  if (proved.length === 0) return;
  step.report({
    severity: 'warning',
    code: 'unsafe/assumed',
    message: 'this declaration is assumed, not proved',
    span,
  });
}

function checkerFor(structure: Step, replay: Replay): Checker {
  const guarded = (span: Span, declare: (step: Step) => void): void =>
    forCopy(span, structure, (step) =>
      spreadingSeals(step, () => despiteProvisionalFreezes(() => declare(step), step)),
    );
  return {
    declareConstant(description, { isClause, isAlias, isTrusted, statement }) {
      let constant: Constant | undefined;
      guarded(description.span, (step) => {
        step.trusting = isTrusted;
        constant = addConstant(description, isClause, step);
        if (constant.value) noteDefinition(constant, isClause ? 'clause' : isAlias ? 'plain' : 'abbreviation', step);
        if (statement) addStatement(constant, statement.mode, statement.world, step);
        for (const block of statement?.world ?? []) requireOpenVariables(block, step);
      });
      return constant!;
    },
    declareBlock: (block) =>
      guarded(block.span, (step) => {
        step.signature.declareBlock(block);
        requireOpenVariables(block, step);
      }),
    replay: ({ directive, span, isTrusted, isAssumed }: DirectiveEntry) =>
      forCopy(span, structure, (step) => {
        const { start, end } = span;
        step.mustAssume = isAssumed;
        replay(isTrusted ? { kind: 'trustme', declaration: directive, start, end } : directive, step);
      }),
  };
}

export function runModuleDeclaration(declaration: ModuleDeclaration, step: Step, replay: Replay): void {
  const { development, source, span } = step;
  const { modules, reading } = development;
  switch (declaration.kind) {
    case 'sig':
      return modules.open(declaration.label, span);
    case 'close':
      return modules.close();
    case 'include':
      return modules.include(declaration, source);
    case 'view':
      return declareView(declaration, span, modules);
    case 'struct':
      declareStructure(declaration, span, modules, checkerFor(step, replay));
      return sortsOf(step.signature)?.requireWellFoundedSorts(step.signature);
    case 'read':
      modules.requireTopLevel('%read');
      step.fileToRead = reading.read(declaration.path.name, span, (warning) => step.report(warning));
  }
}

function requireNoGenericLemma({ development, theorems: entries }: Step): void {
  if (!development.modules.top.included.some(({ hasRequirement }) => hasRequirement)) return;
  const theorems = entries.flatMap(({ theorem }) => theorem ?? []);
  const generic = genericTheorems(theorems);
  const theorem = theorems.find((own) => generic.has(own));
  if (!theorem) return;
  const isRequirement = ({ assumption }: Theorem): boolean => assumption?.reason === 'requirement';
  const { family, span } = [...generic].find(isRequirement)!;
  throw new Problem(
    'module/generic',
    `${theorem.family.name} rests on the requirement ${family.name}, which is not proved`,
    undefined,
    {
      notes: ['%include shares a requirement, and does not meet it. Use a %struct that assigns it a total family.'],
      related: [{ message: 'it is required here', span }],
    },
  );
}

/** Calls `run`, which runs a declaration of plain Twelf, and lets the signature that holds it keep the result. */
export function amongModules(declaration: CoreDeclaration, step: Step, run: () => void): void {
  const { signature, span } = step;
  const { modules } = step.development;
  if (!signature.scope || declaration.kind === 'trustme') return run();
  // A constraint domain belongs to the whole development.
  if (declaration.kind === 'use') return modules.within(modules.top.scope, run);
  const constantCount = signature.constants.length;
  run();
  if (step.mustAssume) keepAssumed(step);
  if (!modules.isInSignature) return requireNoGenericLemma(step);
  const isAssumed = step.trusting && step.theorems.some(({ theorem }) => theorem?.assumption?.span === span);
  modules.record(declaration, constantCount, { span, isTrusted: step.trusting, isAssumed });
}
