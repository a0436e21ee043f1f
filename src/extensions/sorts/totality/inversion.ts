/** Sorts that hold in every case of a fact, such as those of the parts of a call's output, by a generated lemma. */
import { Constant, internalId } from '../../../language/lf/constant.js';
import { instantiate } from '../../../language/lf/substitution.js';
import { Tag, type Term, TYPE } from '../../../language/lf/term.js';
import { metasOf } from '../../../language/lf/traversal.js';
import { inputGoal } from '../../../totality/coverage/inputs.js';
import { CoverageRules } from '../../../totality/coverage/rules.js';
import type { CaseTree, Mode, Order, TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { findEvidence } from '../translation/evidence.js';
import { isEvidence, subjectOf } from '../translation/predicates.js';
import { type Claim, declareTheoremFamily } from '../translation/statements.js';
import { asVariable, generalised, termsOf, type Variable } from '../translation/variables.js';
import { caseOpening } from './openings.js';
import { SortedSplitting } from './splitting.js';
import { Subproof } from './subproof.js';

const NO_ORDER: Order = { kind: 'lexicographic', parts: [] };

/** The facts about terms with a head, those that share a variable with `wanted` first, and the others about their parts. */
function relevantFacts(wanted: Term, variables: readonly Variable[]): Variable[] {
  const evidence = variables.filter(isEvidence);
  const mentioned = metasOf([wanted]);
  const isNear = ({ type }: Variable): boolean => metasOf([type]).some((meta) => mentioned.includes(meta));
  const rigid = evidence.filter(({ type }) => subjectOf(type).tag !== Tag.Meta);
  if (rigid.length === 0) return [];
  const parts = metasOf([wanted, ...rigid.map(({ type }) => type)], true);
  const others = evidence.filter((fact) => metasOf([fact.type]).every((meta) => parts.includes(meta)));
  return [...new Set([...rigid.filter(isNear), ...rigid, ...others])];
}

function prove(lemma: TotalityTheorem, facts: Facts): CaseTree | undefined {
  const { family, world } = lemma;
  const { splitter, type } = inputGoal(family, world, facts);
  const splitting = new SortedSplitting(splitter, type.args.slice(0, -1));
  const leaf = (): CaseTree | undefined => {
    for (const own of [undefined, ...splitter.blockVariables]) {
      const opening = caseOpening(lemma, type.args, own);
      const evidence = findEvidence(instantiate(family.binders.at(-1)!.type, opening.inputs), opening.variables);
      if (!evidence) continue;
      const args = opening.inputs.map((input) => input ?? evidence);
      const subproof = new Subproof(lemma, opening, args, [], undefined);
      const jump = !subproof.check(lemma, facts) && subproof.jumpFrom(type.args, lemma, own);
      if (jump) return jump;
    }
    return undefined;
  };
  const rules = new CoverageRules(splitting.steer({ type, matched: [], match: leaf }), facts);
  const byCases = (): CaseTree | undefined => {
    facts.checkpoint?.();
    const found = leaf();
    const variable = found ? undefined : splitting.inversion();
    return variable ? rules.split(variable, [], byCases) : found;
  };
  return byCases();
}

export class InversionLemmas {
  private count = 0;

  constructor(
    private readonly caller: TotalityTheorem,
    private readonly facts: Facts,
  ) {}

  /** A theorem whose only output is `wanted`, and the arguments to call it with. Its inputs are among `variables`. */
  lemmaFor(wanted: Variable, variables: readonly Variable[]): { theorem: TotalityTheorem; args: Term[] } | undefined {
    const { caller, facts } = this;
    const inputs = relevantFacts(wanted.type, variables);
    if (inputs.length === 0) return undefined;
    const { binders, metas } = generalised([...inputs, wanted]);
    const kind = { binders: binders.with(-1, { ...binders.at(-1)!, name: '%shared' }), target: TYPE };
    const name = `${caller.family.name}^cases${this.count + 1}`;
    const family = new Constant(internalId(), { ...kind, name, implicit: 0 });
    declareTheoremFamily(family, (caller.family as Claim).sort, facts);
    const mode: Mode = binders.map((_, position) => (position < binders.length - 1 ? '+' : '-'));
    facts.journal.put(facts.modes, family, [mode]);
    facts.journal.put(facts.terminations, family, { order: NO_ORDER, group: [family] });
    const group: TotalityTheorem[] = [];
    const unclaimed = { argumentNames: undefined, reductions: [], assumption: undefined };
    const theorem: TotalityTheorem = {
      ...caller,
      ...unclaimed,
      family,
      mode,
      order: NO_ORDER,
      group,
      calls: new Map(),
    };
    group.push(theorem);
    theorem.cases = prove(theorem, facts);
    if (!theorem.cases) return undefined;
    this.count++;
    return { theorem, args: termsOf(metas.map(asVariable)) };
  }
}
