/** Narrowing: an unknown is filled one head at a time, and unification passes each choice on to the other unknowns. */
import { Constant, type Binder, type Scheme } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { sameHead } from '../../language/lf/equality.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Instance } from '../../language/lf/instance.js';
import { strengthenedMeta } from '../../language/lf/strengthening.js';
import { Meta } from '../../language/lf/meta.js';
import { openType } from '../../language/lf/scheme.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { headNormal, resolve } from '../../language/lf/substitution.js';
import { bodyOf, boundRoot, type ConstantRoot, constantRoot, familyOf, metaRoot } from '../../language/lf/term.js';
import { Tag, type Term, TYPE } from '../../language/lf/term.js';
import { isFlexible, Unifier } from '../../language/lf/unifier.js';

/** How many literals of a constraint domain are tried. */
const LITERALS = 4;

/** A way to start a term. */
export interface Rule extends Scheme {
  /** A constant, an unknown that is taken as given, the index of a bound variable, or an attempt of a domain's solver. */
  readonly head: Constant | Meta | number | { readonly attempt: number };
  /** The binders that become holes, in the order in which a logic program runs them. */
  readonly premises: readonly number[];
  /** How many of them can lead back to the rule's own family. */
  readonly recursion: number;
}

/** An unknown that is still to be filled. `depth` counts the choices above it. */
export interface Hole {
  readonly meta: Meta;
  readonly depth: number;
}

/** The heads that the signature does not have. */
export interface Surroundings {
  rulesFor(family: Constant): readonly Rule[];
  /** Hears of each rule that fills a hole. What it changes must go on the unifier's trail. */
  onUse?(rule: Rule): void;
}

export const NO_RULES: readonly Rule[] = [];

export function ruleFor(head: Rule['head'], { binders, target }: Scheme, leadsBack?: (type: Term) => boolean): Rule {
  const premises = [...binders.keys()].filter((slot) => binders[slot].unused).reverse();
  const recursion = leadsBack ? premises.filter((slot) => leadsBack(binders[slot].type)).length : premises.length;
  return { head, binders, target, premises, recursion };
}

/** A rule such as subsumption or transitivity, which applies to every goal, is the least simple. */
function complexity({ target, premises, recursion }: Rule): number {
  const isAlwaysApplicable = recursion > 0 && target.args.every((arg) => bodyOf(arg).tag === Tag.Slot);
  return (isAlwaysApplicable ? 10_000 : 0) + 100 * recursion + premises.length;
}

/** Whether the rule ends a derivation, or takes a part of the hole's type apart, which can go on only so long. */
export function isSimple({ recursion, target }: Rule, { type }: Meta): boolean {
  if (recursion === 0) return true;
  const { args } = headNormal(type);
  return target.args.some((arg, i) => bodyOf(arg).tag === Tag.Constant && !isFlexible(resolve(bodyOf(args[i]))));
}

/** A cheap test that `pattern`, whose slots stand for anything, cannot be made equal to `term`. */
function differ(pattern: Term, term: Term): boolean {
  if (pattern.tag === Tag.Slot) return false;
  [pattern, term] = [resolve(pattern), resolve(term)];
  if (pattern.tag === Tag.Slot || isFlexible(pattern) || isFlexible(term)) return false;
  if (isReducible(pattern) || isReducible(term)) return false;
  if (!sameHead(pattern, term)) return true;
  for (let i = 0; i < pattern.args.length; i++) if (differ(pattern.args[i], term.args[i])) return true;
  return false;
}

function isReducible(term: Term): boolean {
  return term.tag === Tag.Constant && term.head.flags !== 0;
}

class NarrowingInstance extends Instance {
  constructor(
    binders: readonly Binder[],
    context: Context,
    private readonly narrowing: Narrowing,
  ) {
    super(binders, context);
  }

  protected override create(_slot: number, type: Term): Term {
    return strengthenedMeta(this.context, type, this.narrowing.subordination, this.narrowing.unifier);
  }
}

/** Assumes that the signature does not change while it is in use. */
export class Narrowing {
  surroundings: Surroundings = { rulesFor: () => NO_RULES };
  private readonly declared = new Map<Constant, readonly Rule[]>();

  constructor(
    readonly subordination: Subordination,
    readonly unifier: Unifier = new Unifier(),
  ) {}

  /** The slots of `binders` get unknowns as they are asked for. */
  instance(binders: readonly Binder[], context: Context): Instance {
    return new NarrowingInstance(binders, context, this);
  }

  /** The rules that may fill `meta`, the simplest first, and how many its family has in all. */
  rulesFor(meta: Meta): { rules: Rule[]; total: number } {
    const type = headNormal(meta.type) as ConstantRoot;
    const family = type.head;
    const rules: Rule[] = [];
    let total = 0;
    for (let entry = meta.context, index = 0; entry.outer; entry = entry.outer, index++) {
      if (familyOf(entry.type) !== family) continue;
      const rule = ruleFor(index, openType(meta.context.typeAt(index)));
      if (!differ(rule.target, type)) rules.push(rule);
      total++;
    }
    for (const list of [this.surroundings.rulesFor(family), this.declaredRules(family)]) {
      for (let i = 0; i < list.length; i++) if (family.primitive || !differ(list[i].target, type)) rules.push(list[i]);
      total += list.length;
    }
    return { rules, total };
  }

  /** Makes `meta` start with the rule's head, and returns the unknowns of its premises. After a failure the caller undoes. */
  refine(meta: Meta, rule: Rule): Meta[] | undefined {
    const { unifier } = this;
    const instance = this.instance(rule.binders, meta.context);
    const value = this.valueOf(meta, rule, instance);
    if (!value) return undefined;
    // Unifying the types may have pruned or solved the unknown.
    if (!meta.value) unifier.bind(meta, value);
    else if (!unifier.equate(metaRoot(meta, meta.context.variables()), value)) return undefined;
    if (!unifier.wake()) return undefined;
    this.surroundings.onUse?.(rule);
    return rule.premises.flatMap((slot) => unknownAt(instance.values[slot]!) ?? []);
  }

  private valueOf({ type, context }: Meta, { head, target }: Rule, instance: Instance): Term | undefined {
    if (!(typeof head === 'number' || head instanceof Constant || head instanceof Meta))
      return familyOf(type).solver?.solve(headNormal(type) as ConstantRoot, context, this.unifier, head.attempt);
    if (!instance.equate(target, type, this.unifier)) return undefined;
    const args = instance.all();
    if (typeof head === 'number') return boundRoot(head, args);
    return head instanceof Meta ? metaRoot(head, args) : constantRoot(head, args);
  }

  private declaredRules(family: Constant): readonly Rule[] {
    let rules = this.declared.get(family);
    if (rules) return rules;
    if (family.primitive) {
      const length = family.solver?.enumerates ? LITERALS : 1;
      rules = Array.from({ length }, (_, attempt) => ruleFor({ attempt }, { binders: [], target: TYPE }));
    } else {
      const leadsBack = (type: Term): boolean => this.subordination.isSubordinate(family, familyOf(type));
      const all = family
        .visible(family.constructors)
        .map((constant) => ruleFor(constant, expandedType(constant), leadsBack));
      rules = all.sort((first, second) => complexity(first) - complexity(second));
    }
    this.declared.set(family, rules);
    return rules;
  }
}

/** The unknown that `term` still is, under its λs. */
export function unknownAt(term: Term): Meta | undefined {
  const root = resolve(bodyOf(term));
  return isFlexible(root) ? root.head : undefined;
}
