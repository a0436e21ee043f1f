/** Makes shapes from terms with unknowns, keeps one of each, and knows which subsumes which. */
import type { Binder } from '../../language/lf/constant.js';
import { Matcher } from '../../language/lf/matcher.js';
import type { Meta } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, Has, mapTerms, slotOf, slotRoot, Tag, type Term, withArgs } from '../../language/lf/term.js';
import { theoryOf } from '../../language/lf/theory.js';
import { rewriter } from '../../language/lf/traversal.js';
import type { Premise } from './clause.js';
import type { Meter } from './label-sets.js';
import { type Form, type Kind, Shape } from './sequent.js';
import { erase, type TermBank } from './term-bank.js';
import { Relation, TermIndex } from './term-index.js';

/** Sharing lets a term double with each inference, and each use of a term with variables writes it out. */
const LARGEST_OPEN_SIZE = 20_000;
/** Pairing up hypotheses is a search. To give it up only keeps a sequent that is not needed. */
const MOST_PAIRINGS = 200;
const WORK_PER_SHAPE = 400;
const WORK_PER_NODE = 30;
const WORK_PER_MATCH = 20;

/** What a form is made from. `parameters` are terms that should be parameters. */
export interface Draft extends Pick<Form, 'head' | 'hypotheses' | 'equations'> {
  readonly parameters: readonly Term[];
}

/** Turns unknowns into slots, in order of first occurrence. */
function closer(binders: Binder[]): (term: Term) => Term {
  const slots = new Map<Meta, number>();
  return rewriter(Has.Meta | Has.Theory, (term, close) => {
    const root = theoryOf(term)?.simplify(term) ?? term;
    if (root.tag !== Tag.Meta) return withArgs(root, mapTerms(root.args, close));
    const meta = root.head;
    if (meta.value) return close(resolve(root));
    if (!slots.has(meta)) {
      slots.set(meta, binders.length);
      binders.push({ name: undefined, type: erase(meta.context.quantify(meta.type)), unused: false, range: undefined });
    }
    return slotRoot(slots.get(meta)!, mapTerms(root.args, close));
  });
}

/** Whether some instance of `general` has the head of `special`, and no condition that `special` lacks. */
export function subsumes(general: Form, special: Form, meter: Meter): boolean {
  const patterns = [general.head, ...general.hypotheses, ...general.equations];
  const conditions = [...special.hypotheses, ...special.equations];
  const chosen: Term[] = [];
  let pairings = 0;
  const isComplete = (values: (Term | undefined)[]): boolean => {
    const matcher = new Matcher(values);
    return (
      patterns.every((pattern, i) => matcher.match(pattern, chosen[i])) &&
      matcher.finish() &&
      general.parameters.every((slot) => values[slot] && special.parameters.includes(slotOf(values[slot])))
    );
  };
  const pairFrom = (position: number, values: (Term | undefined)[]): boolean => {
    if (position === patterns.length) return isComplete(values);
    return (position === 0 ? [special.head] : conditions).some((term) => {
      if (term.head !== patterns[position].head || ++pairings > MOST_PAIRINGS) return false;
      meter.work += WORK_PER_MATCH;
      const matcher = new Matcher(values.slice());
      chosen[position] = term;
      return matcher.match(patterns[position], term) && pairFrom(position + 1, matcher.values);
    });
  };
  return pairFrom(0, []);
}

export class Shapes {
  /** Whether one was refused for its size. */
  hasRefused = false;
  private readonly byKey = new Map<string, Shape>();
  private readonly indices: TermIndex<Shape>[] = [];

  constructor(
    private readonly bank: TermBank,
    private readonly meter: Meter,
  ) {}

  /** The shape, and where each hypothesis of `draft` is in it. Undefined if it can be of no use, or is too large. */
  of(kind: Kind, draft: Draft, premise?: Premise): { shape: Shape; positions: number[] } | undefined {
    if (draft.parameters.some((term) => resolve(bodyOf(term)).tag === Tag.Constant)) return undefined;
    const binders: Binder[] = [];
    const close = closer(binders);
    const share = (term: Term): Term => this.bank.share(close(term)).term;
    const head = share(draft.head);
    const listed = draft.hypotheses.map(share);
    const hypotheses = [...new Set(listed)];
    const equations = [...new Set(draft.equations.map(share))];
    const slotCount = binders.length;
    const slots = draft.parameters.map((term) => slotOf(close(term))).filter((slot) => slot >= 0 && slot < slotCount);
    const parameters = [...new Set(slots)].sort((left, right) => left - right);
    binders.length = slotCount;
    const shape = this.intern(kind, { binders, head, hypotheses, equations, parameters }, premise);
    return shape && { shape, positions: listed.map((term) => hypotheses.indexOf(term)) };
  }

  /** `term` with slots for its unknowns. */
  close(term: Term): Term {
    return closer([])(term);
  }

  private intern(kind: Kind, form: Form, premise: Premise | undefined): Shape | undefined {
    let [key, size, openSize] = [`${kind} ${form.parameters.join()}`, 0, 0];
    for (const term of [form.head, ...form.hypotheses, ...form.equations]) {
      const shared = this.bank.share(term);
      key += `;${shared.id}`;
      size += shared.size;
      openSize += shared.openSize;
    }
    if (openSize > LARGEST_OPEN_SIZE) {
      this.hasRefused = true;
      return undefined;
    }
    this.meter.work += WORK_PER_SHAPE + WORK_PER_NODE * openSize;
    let shape = this.byKey.get(key);
    if (!shape) {
      this.byKey.set(key, (shape = new Shape(kind, form, size, premise)));
      this.relate(shape);
    }
    return shape;
  }

  private relate(shape: Shape): void {
    const index = (this.indices[shape.kind] ??= new TermIndex(this.bank));
    const compare = (general: Shape, special: Shape): void => {
      if (!subsumes(general.form, special.form, this.meter)) return;
      general.specials.push(special);
      special.generals.push(general);
    };
    for (const other of index.find(Relation.MoreGeneral, shape.form.head)) compare(other, shape);
    for (const other of index.find(Relation.Instance, shape.form.head)) compare(shape, other);
    index.add(shape.form.head, shape);
  }
}
