/** What a proof goal can build terms from: its hypotheses, the constructors, the lemmas and the induction hypothesis. */
import type { Facts } from '../../totality/facts.js';
import type { Constant, Scheme } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { HeadIndex } from '../../language/lf/head-index.js';
import { openType } from '../../language/lf/scheme.js';
import { apply, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, Tag, type Term } from '../../language/lf/term.js';
import type { Goal } from './goal.js';
import { type Descent, descentsTo, inputSubterms } from './induction.js';
import type { Lemma, Skolem } from './lemmas.js';
import type { Setting } from './setting.js';
import { headVariable } from './variable.js';
import { usableVariables } from './vetting.js';

/** What a total function counts for where no other lemma competes with it. */
const FUNCTION_SIZE = 2;

export interface Rule extends Scheme {
  /** The binders that are searched for, in the order to try them. The others are left to unification. */
  readonly premises: readonly number[];
  /** What it adds to the size of a proof. Only a rule without premises adds nothing. */
  readonly size: number;
  readonly build: (args: readonly Term[]) => Term;
  /** Set if it is a call. Its first binders are then the inputs. */
  readonly lemma: Lemma | undefined;
  /** Set if it is a call of the induction hypothesis. */
  readonly descent: Descent | undefined;
}

/** Which calls a search may make. */
export interface Appeals {
  /** `functions` are the lemmas that say that a relation is total. */
  readonly lemmas: 'all' | 'functions' | 'none';
  readonly induction: boolean;
}

function unusedSlots({ binders }: Pick<Scheme, 'binders'>): number[] {
  return [...binders.keys()].filter((slot) => binders[slot].unused);
}

function plainRule({ binders, target }: Scheme, leastSize: number, build: Rule['build']): Rule {
  const premises = unusedSlots({ binders }).reverse();
  const size = Math.max(leastSize, Math.sign(premises.length));
  return { binders, target, premises, size, build, lemma: undefined, descent: undefined };
}

/** `term` is η-long, and of `type`. */
export function hypothesisRule(term: Term, type: Term): Rule {
  const opened = openType(type);
  const body = apply(term, opened.variables);
  return plainRule(opened, 0, (args) => instantiate(body, args));
}

export function callRule(skolem: Skolem, descent?: Descent): Rule {
  const { lemma, binders, target } = skolem;
  const own = unusedSlots(skolem).filter((slot) => slot >= lemma.inputs.length);
  const premises = [...unusedSlots({ binders: lemma.inputs }), ...own.reverse()];
  const build = (args: readonly Term[]): Term => constantRoot(skolem, args);
  return { binders, target, premises, size: descent ? 1 : lemma.size, build, lemma, descent };
}

const constructorRules = new WeakMap<Constant, Rule>();

function constructorRule(constant: Constant): Rule {
  let rule = constructorRules.get(constant);
  if (!rule)
    constructorRules.set(
      constant,
      (rule = plainRule(expandedType(constant), 1, (args) => constantRoot(constant, args))),
    );
  return rule;
}

/** A closed term and its type. */
export interface Hypothesis {
  readonly term: Term;
  readonly type: Term;
}

/** A derivation that has been split is still at hand. */
export function splitDerivations(goal: Goal, facts: Facts): Hypothesis[] {
  return goal.theorem.mode.flatMap((polarity, position) =>
    (polarity === '+' ? inputSubterms(goal, position, facts) : []).flatMap(({ context, term, type, isProper }) => {
      if (headVariable(term) || type.args.length === 0) return [];
      if (term.loose === 0 && type.loose === 0) return [{ term, type }];
      return isProper ? [] : [{ term: context.abstract(term), type: context.quantify(type) }];
    }),
  );
}

/** The rules of one goal, indexed by family. */
export class Rules {
  private readonly hypotheses = new Map<Constant, Rule[]>();
  /** The hypotheses of function type. */
  readonly functions: Hypothesis[] = [];
  private readonly calls = new Map<Constant, readonly Rule[]>();

  constructor(
    private readonly goal: Goal,
    private readonly setting: Setting,
    private readonly appeals: Appeals,
    known: readonly Hypothesis[] = [
      ...usableVariables(goal, setting.ownsDeclarations),
      ...splitDerivations(goal, setting.facts),
    ],
  ) {
    for (const { term, type } of known) this.addHypothesis(term, type);
  }

  get hypothesisFamilies(): Set<Constant> {
    return new Set(this.hypotheses.keys());
  }

  /** Those that may conclude the atomic `type`, the cheapest first. */
  concluding(type: Term): Rule[] {
    const family = familyOf(type);
    return [
      ...(this.hypotheses.get(family) ?? []),
      ...HeadIndex.candidates(family.constructors, type).map(constructorRule),
      ...this.callsConcluding(family),
    ];
  }

  private addHypothesis(term: Term, type: Term): void {
    if (type.tag === Tag.Pi) this.functions.push({ term, type });
    const family = familyOf(type);
    if (!this.hypotheses.has(family)) this.hypotheses.set(family, []);
    this.hypotheses.get(family)!.push(hypothesisRule(term, type));
  }

  private callsConcluding(family: Constant): readonly Rule[] {
    let rules = this.calls.get(family);
    if (!rules) {
      const { goal, appeals } = this;
      const { library, facts } = this.setting;
      const outputs = (lemmas: readonly Lemma[]): Skolem[] =>
        lemmas.flatMap((lemma) => lemma.outputs).filter((skolem) => skolem.family === family);
      rules = [
        ...outputs(appeals.induction ? library.hypotheses : []).flatMap((skolem) =>
          descentsTo(skolem.lemma.theorem, goal, facts).map((descent) => callRule(skolem, descent)),
        ),
        ...outputs(appeals.lemmas === 'all' ? library.concluding(family) : []).map((skolem) => callRule(skolem)),
        ...(appeals.lemmas === 'functions' ? library.functionsInto(family) : []).map((skolem) => ({
          ...callRule(skolem),
          size: FUNCTION_SIZE,
        })),
      ];
      this.calls.set(family, rules);
    }
    return rules;
  }
}
