/** Which families can occur in the terms of which, and which families are frozen against change. */
import { Problem, type Related } from '../diagnostics/problem.js';
import type { Span } from '../diagnostics/source.js';
import type { Binder, Constant } from './constant.js';
import type { Journal } from './journal.js';
import { familyOf, Tag, type Term } from './term.js';

const NOT_FROZEN = 0;

class Node {
  readonly below = new Set<Node>();
  readonly above = new Set<Node>();
  /** The number of the freeze that caught it. All that is below a frozen family froze no later. */
  frozenAt = NOT_FROZEN;
  /** The same, if it was thawed only for the sake of a family below it. It then still takes no clause. */
  closedAt = NOT_FROZEN;
  /** For frozen families: whether this one is below them. It holds while `epoch` is current. */
  answers: Map<Node, boolean> | undefined = undefined;
  epoch = 0;

  constructor(readonly family: Constant) {}
}

export class Subordination {
  /** The families with a constant that is not visible here, and one such constant. */
  readonly partlyHidden = new Map<Constant, Constant>();
  /** In order of declaration. */
  readonly cotypes: Constant[] = [];
  /** Cache for `isOnCycleWithCotype`. */
  private circular: Set<Node> | undefined = undefined;
  private readonly nodes: (Node | undefined)[] = [];
  private readonly internalNodes = new WeakMap<Constant, Node>();
  /** Each freeze, in order. */
  private readonly freezes: { readonly declaration: Span; readonly families: readonly Constant[] }[] = [];
  /** The upper end of each edge, in order. */
  private readonly uppers: Constant[] = [];
  private epoch = 0;

  constructor(readonly journal: Journal) {}

  /** Whether terms of `lower` can occur in terms of `upper`, or the two are one family. */
  isSubordinate(lower: Constant, upper: Constant): boolean {
    if (lower === upper) return true;
    const answer = this.reaches(this.node(upper), this.node(lower));
    this.journal.recording?.read(isStillSubordinate, upper, lower, answer);
    return answer;
  }

  isStrictlyBelow(lower: Constant, upper: Constant): boolean {
    return this.isSubordinate(lower, upper) && !this.isSubordinate(upper, lower);
  }

  addCotype(family: Constant): void {
    this.journal.push(this.cotypes, family);
    this.forgetCycles();
  }

  /** Whether it is mutually subordinate with a cotype, or is one. */
  isOnCycleWithCotype(family: Constant): boolean {
    if (this.cotypes.length === 0) return false;
    if (!this.circular) {
      this.circular = new Set();
      for (const cotype of this.cotypes) {
        if (this.circular.has(this.node(cotype))) continue;
        const below = new Set(this.spread([cotype], () => true, 'below'));
        for (const node of this.spread([cotype], (upper) => below.has(upper), 'above')) this.circular.add(node);
      }
    }
    return this.circular.has(this.node(family));
  }

  private forgetCycles(): void {
    this.circular = undefined;
    this.journal.record(() => (this.circular = undefined));
  }

  /** The families with an edge to `family`. The relation is the closure of these. */
  directlyBelow(family: Constant): Constant[] {
    this.journal.recording?.spoil();
    return Array.from(this.node(family).below, (node) => node.family);
  }

  directlyAbove(family: Constant): Constant[] {
    this.journal.recording?.spoil();
    return Array.from(this.node(family).above, (node) => node.family);
  }

  get edgeCount(): number {
    return this.uppers.length;
  }

  /** The families that have got an edge from below since there were `edgeCount` edges. */
  grownSince(edgeCount: number): Set<Constant> {
    return new Set(this.uppers.slice(edgeCount));
  }

  isFrozen(family: Constant): boolean {
    const answer = this.node(family).frozenAt !== NOT_FROZEN;
    this.journal.recording?.read(answersStill, family, 'isFrozen', answer);
    return answer;
  }

  /** Whether it refuses new clauses. Unless it is frozen too, what is below it may still grow. */
  isClosed(family: Constant): boolean {
    const { frozenAt, closedAt } = this.node(family);
    const answer = frozenAt !== NOT_FROZEN || closedAt !== NOT_FROZEN;
    this.journal.recording?.read(answersStill, family, 'isClosed', answer);
    return answer;
  }

  /** The families that would not be frozen without `declarations`, and that are not below one of `kept`. */
  frozenOnlyBy(declarations: ReadonlySet<Span>, kept: readonly Constant[]): Constant[] {
    const rootsOf = (among: boolean): Constant[] =>
      this.freezes.flatMap(({ declaration, families }) => (declarations.has(declaration) === among ? families : []));
    const firm = new Set(this.spread([...rootsOf(false), ...kept], () => true, 'below'));
    return this.spread(rootsOf(true), (node) => !firm.has(node), 'below').map((node) => node.family);
  }

  /** For an error about a frozen family. */
  whereFrozen(family: Constant): Related[] {
    const { frozenAt, closedAt } = this.node(family);
    const span = this.freezes[(frozenAt || closedAt) - 1]?.declaration;
    return span ? [{ message: `${family.name} was frozen here`, span }] : [];
  }

  /** It can be redone only as a part of an atomic change. */
  add(lower: Constant, upper: Constant): void {
    this.journal.recording?.spoil();
    const from = this.node(lower);
    const to = this.node(upper);
    if (to.below.has(from)) return;
    if (to.frozenAt !== NOT_FROZEN) {
      if (this.reaches(to, from)) return;
      throw new Problem(
        'freeze/new-dependency',
        `${upper.name} is frozen, and this would let its terms contain ${lower.name}`,
        undefined,
        {
          notes: [
            `A function type from ${lower.name} to ${upper.name} occurs here, perhaps as the reconstructed type of a variable or of _.`,
          ],
          related: this.whereFrozen(upper),
        },
      );
    }
    if (this.cotypes.length > 0) this.forgetCycles();
    to.below.add(from);
    from.above.add(to);
    this.uppers.push(upper);
    this.journal.record(() => {
      to.below.delete(from);
      from.above.delete(to);
      this.uppers.pop();
    });
  }

  /** Records that terms of `family` take these arguments. */
  addBinders(binders: readonly Binder[], family: Constant): void {
    for (const { type } of binders) {
      this.add(familyOf(type), family);
      this.addType(type);
    }
  }

  /** Records the function types within `type`. */
  addType(type: Term): void {
    if (type.tag !== Tag.Pi) return;
    const family = familyOf(type);
    for (; type.tag === Tag.Pi; type = type.args[1]) {
      this.add(familyOf(type.args[0]), family);
      this.addType(type.args[0]);
    }
  }

  /** What is claimed about `families` depends on every constant below them, so each of those must be visible. */
  requireVisible(families: readonly Constant[]): void {
    for (const [lower, { name, span }] of this.partlyHidden) {
      if (!families.some((family) => this.isSubordinate(lower.family, family.family))) continue;
      throw new Problem(
        'module/hidden-constant',
        `${lower.name} has the constant ${name}, which is not visible here`,
        undefined,
        {
          notes: [
            `To freeze ${lower.name}, or to claim anything that depends on it, include the signature of ${name}.`,
          ],
          related: span ? [{ message: `${name} is declared here`, span }] : [],
          cause: name,
        },
      );
    }
  }

  /** Freezes `families` and all that is below them. */
  freeze(families: readonly Constant[], declaration: Span): void {
    this.journal.atomic(() => {
      this.requireVisible(families);
      const reached = this.spread(families, (node) => node.frozenAt === NOT_FROZEN, 'below');
      this.journal.push(this.freezes, { declaration, families });
      this.setFrozen(reached, this.freezes.length);
    });
  }

  /** Unfreezes `families` and all that is above them, and returns those. */
  thaw(families: readonly Constant[]): Constant[] {
    const reached = this.spread(families, (node) => node.frozenAt !== NOT_FROZEN, 'above');
    this.setFrozen(reached, NOT_FROZEN);
    this.epoch++;
    return reached.map((node) => node.family);
  }

  /** Thaws `families`, as the source asks. Those above them get new clauses only `withUppers`. */
  open(families: readonly Constant[], withUppers: boolean): Constant[] {
    for (const node of this.spread(families, () => true, 'above')) {
      const isOpened = withUppers || families.includes(node.family);
      this.journal.set(node, 'closedAt', isOpened ? NOT_FROZEN : node.frozenAt || node.closedAt);
    }
    return this.thaw(families);
  }

  private spread(families: readonly Constant[], enters: (node: Node) => boolean, direction: 'below' | 'above'): Node[] {
    this.journal.recording?.spoil();
    const reached = new Set(families.map((family) => this.node(family)).filter(enters));
    for (const node of reached) for (const next of node[direction]) if (enters(next)) reached.add(next);
    return [...reached];
  }

  private setFrozen(nodes: readonly Node[], frozenAt: number): void {
    if (nodes.length === 0) return;
    this.journal.record(() => this.epoch++);
    for (const node of nodes) this.journal.set(node, 'frozenAt', frozenAt);
  }

  private node(family: Constant): Node {
    const node = this.nodes[family.id];
    if (node?.family === family) return node;
    if (family.isInternal)
      return this.internalNodes.get(family) ?? this.internalNodes.set(family, new Node(family)).get(family)!;
    while (this.nodes.length < family.id) this.nodes.push(undefined);
    return (this.nodes[family.id] = new Node(family));
  }

  /** Whether a path of one edge or more leads down from `upper` to `lower`. */
  private reaches(upper: Node, lower: Node): boolean {
    if (lower.epoch !== this.epoch) [lower.answers, lower.epoch] = [undefined, this.epoch];
    const known = recall(upper, lower);
    if (known !== undefined) return known;
    const answers = (lower.answers ??= new Map());
    const visited = new Set([upper]);
    for (const node of visited) {
      for (const next of node.below) {
        const answer = next === lower || recall(next, lower);
        if (answer === undefined) visited.add(next);
        else if (answer) {
          if (upper.frozenAt !== NOT_FROZEN) answers.set(upper, true);
          return true;
        }
      }
    }
    for (const node of visited) if (node.frozenAt !== NOT_FROZEN) answers.set(node, false);
    return false;
  }
}

function isStillSubordinate(upper: Constant, lower: Constant, answer: boolean): boolean {
  return upper.subordination!.isSubordinate(lower, upper) === answer;
}

function answersStill(family: Constant, question: 'isFrozen' | 'isClosed', answer: boolean): boolean {
  return family.subordination![question](family) === answer;
}

function recall(upper: Node, lower: Node): boolean | undefined {
  if (upper.frozenAt === NOT_FROZEN) return undefined;
  if (lower.frozenAt === NOT_FROZEN || lower.frozenAt > upper.frozenAt) return false;
  return lower.answers?.get(upper);
}
