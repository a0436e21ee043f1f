/**
 * A complete table, as M2 proofs. Each entry becomes a lemma: a term of its goal is an instance of one of its answers.
 * The lemmas are proved together, by induction on that term. M2 cannot branch after a call, so each appeal to an entry
 * passes its result, with all that is known by then, to a further lemma that tells the answers apart.
 */
import type { Span } from '../../language/diagnostics/source.js';
import type { OpenType } from '../../language/lf/anti-unification.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { closedTermOf, freshMeta } from '../../language/lf/meta.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { bodyOf, type ConstantRoot, constantRoot, familyOf } from '../../language/lf/term.js';
import { type Term, TYPE } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import { Clause } from '../../totality/clause.js';
import type { Branch, Call, CaseTree, TotalityTheorem } from '../../totality/evidence.js';
import type { Entry } from './entry.js';
import { type Appeal, Inversion, type Lookup } from './inversion.js';
import { instanceAt } from './patterns.js';

/** Makes constants that are in no signature, but have the places after its own. */
export type Declare = (name: string, binders: readonly Binder[], target: Term) => Constant;

/** The lemma of an entry, and the family that has a constructor for each of its answers. */
interface Inverted {
  readonly entry: Entry;
  readonly answers: Constant;
  readonly constructors: ReadonlyMap<OpenType, Constant>;
  readonly lemma: TotalityTheorem;
}

/** A case of a lemma: its inputs, as they are refined by now. */
interface Position {
  readonly theorem: TotalityTheorem;
  readonly inputs: readonly Term[];
}

function binder(type: Term): Binder {
  return { name: undefined, type, unused: false, range: undefined };
}

function slotsOf(binders: readonly Binder[]): Term[] {
  return binders.map(({ type }, slot) => expandSlot(slot, type));
}

function unknown(family: Constant, args: readonly Term[]): Term {
  return freshMeta(Context.EMPTY, constantRoot(family, args));
}

function split(variable: number, family: Constant, branches: readonly Branch[]): CaseTree {
  return { kind: 'split', variable, family, branches };
}

/** The theorem that every term of the goal of `root`, which has no answer, gives a term of an empty family. */
export function disproofOf(root: Entry, table: Lookup, declare: Declare, span: Span): TotalityTheorem {
  return new Disproof(root, table, declare, span).invert(root).lemma;
}

class Disproof {
  /** A lemma that tells answers apart comes before its caller, which passes it an equal measure. */
  private readonly groups = new Map<Entry | number, TotalityTheorem[]>();
  private readonly inverted = new Map<Entry, Inverted>();
  private count = 0;

  constructor(
    private readonly root: Entry,
    private readonly table: Lookup,
    private readonly declare: Declare,
    private readonly span: Span,
  ) {}

  invert(entry: Entry): Inverted {
    const known = this.inverted.get(entry);
    if (known) return known;
    const { binders, goal } = entry.pattern;
    const name = `${familyOf(goal).name}/${++this.count}`;
    const answers = this.declare(`answers/${name}`, binders, TYPE);
    const constructorOf = (answer: OpenType, i: number): [OpenType, Constant] => {
      const target = constantRoot(answers, instanceAt(entry.pattern, answer.goal));
      return [answer, this.declare(`answer/${name}/${i + 1}`, answer.binders, target)];
    };
    const constructors = new Map(entry.answers.map(constructorOf));
    const lemma = this.state(`invert/${name}`, entry, answers, []);
    const inverted = { entry, answers, constructors, lemma };
    this.inverted.set(entry, inverted);

    const inversion = new Inversion(entry, this.table);
    const position = { theorem: lemma, inputs: [...inversion.variables, inversion.derivation] };
    const branches: Branch[] = [];
    inversion.forEachRule((head, premises) => {
      return branches.push({ head, tree: this.proveCase(inverted, inversion, position, premises) }) > 0;
    });
    lemma.cases = split(binders.length, familyOf(goal), branches);
    this.groupOf(entry).push(lemma);
    return inverted;
  }

  /**
   * The premises of a circular derivation are not smaller, so its lemma stands alone, and only calls earlier groups.
   * The lemmas that lead to it have more cotypes below them than the well-founded ones that it leads to.
   */
  private groupOf(entry: Entry): TotalityTheorem[] {
    const { subordination } = this.table;
    const family = familyOf(entry.pattern.goal);
    const below = subordination.cotypes.filter(
      (cotype) => entry === this.root || subordination.isSubordinate(cotype, family),
    );
    const key = isWellFounded(family) ? below.length : entry;
    return this.groups.get(key) ?? this.groups.set(key, []).get(key)!;
  }

  /** For the entry's variables, a term of its goal and the `further` inputs, there is an answer. */
  private state(name: string, entry: Entry, answers: Constant, further: readonly Term[]): TotalityTheorem {
    const { pattern } = entry;
    const inputs = [...pattern.binders, ...[pattern.goal, ...further].map(binder)];
    const binders = [...inputs, binder(constantRoot(answers, slotsOf(pattern.binders)))];
    const family = this.declare(name, binders, TYPE);
    this.declare(`${name}/holds`, binders, constantRoot(family, slotsOf(binders)));
    return {
      kind: 'totality',
      family,
      mode: binders.map((_, position) => (position < inputs.length ? '+' : '-')),
      world: [],
      span: this.span,
      assumption: undefined,
      argumentNames: undefined,
      order: { kind: 'argument', position: pattern.binders.length },
      group: this.groupOf(entry),
      reductions: [],
      cases: undefined,
      calls: new Map(),
    };
  }

  private proveCase(own: Inverted, inversion: Inversion, position: Position, premises: readonly Term[]): CaseTree {
    const appeal = inversion.nextAppeal(premises);
    if (appeal) return this.appeal(own, inversion, position, appeal);
    const goal = normalise(inversion.goal);
    const answer = own.entry.answers.find((pattern) => instanceAt(pattern, goal));
    if (!answer) return { kind: 'missing', case: undefined };
    return this.jump(position, constantRoot(own.constructors.get(answer)!, instanceAt(answer, goal)), []);
  }

  private appeal(own: Inverted, inversion: Inversion, position: Position, appeal: Appeal): CaseTree {
    const callee = this.invert(appeal.entry);
    const result = unknown(callee.answers, appeal.inputs);
    const { pattern } = own.entry;
    const name = `${familyOf(pattern.goal).name}/${++this.count}`;
    const known = [...inversion.variables, inversion.derivation];

    // The constructor of `state` holds all the variables of this case, and the call's result last.
    const stateBinders = [...pattern.binders, binder(pattern.goal)];
    const state = this.declare(`state/${name}`, stateBinders, TYPE);
    const held = new Generalisation();
    const target = constantRoot(state, known.map(held.close));
    held.close(result);
    const hold = this.declare(`state/${name}/holds`, held.binders, target);
    const inputs = [...known, constantRoot(hold, held.metas.map(closedTermOf))];
    const next = this.state(`continue/${name}`, own.entry, own.answers, [constantRoot(state, slotsOf(stateBinders))]);

    const branches: Branch[] = [];
    inversion.forEachAnswer(appeal, (answer, values) => {
      const constant = callee.constructors.get(answer)!;
      const args = [...held.metas.slice(0, -1).map(closedTermOf), constantRoot(constant, values)];
      const refined = { theorem: next, inputs: [...known, constantRoot(hold, args)] };
      const tree = this.proveCase(own, inversion, refined, appeal.rest);
      return branches.push({ head: { kind: 'constant', constant }, tree }) > 0;
    });
    const onResult = split(next.mode.length + held.binders.length - 1, callee.answers, branches);
    next.cases = split(known.length, state, [{ head: { kind: 'constant', constant: hold }, tree: onResult }]);
    this.groupOf(own.entry).push(next);

    const output = unknown(own.answers, inversion.variables);
    return this.jump(position, output, [
      [callee.lemma, [...appeal.inputs, appeal.term, result]],
      [next, [...inputs, output]],
    ]);
  }

  /** The sub-proof that makes `calls` in turn, and returns `output`. */
  private jump(
    { theorem, inputs }: Position,
    output: Term,
    calls: readonly (readonly [TotalityTheorem, readonly Term[]])[],
  ): CaseTree {
    const { close, binders } = new Generalisation();
    const args = [...inputs, output].map(close);
    const evidence = calls.map(([callee, callArgs]): Call => {
      const slot = bodyOf(close(unknown(callee.family, callArgs))).index;
      const premise = { slot, locals: Context.EMPTY, goal: binders[slot].type as ConstantRoot };
      return { premise, theorem: callee, outputs: { kind: 'continue' } };
    });
    const [constant] = theorem.family.constructors;
    const origin = { kind: 'constant', constant, witness: constantRoot(constant, args) } as const;
    const clause = new Clause(origin, binders, constantRoot(theorem.family, args));
    theorem.calls.set(clause, evidence);
    return { kind: 'jump', clause, blockVariable: undefined };
  }
}
