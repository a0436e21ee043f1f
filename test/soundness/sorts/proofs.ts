/** Proofs by cases on a sorted input. A slip makes a clause believe too much, so that it stays well formed. */
import type { Block, Relation } from '../development.js';
import {
  copies,
  familyOf,
  isBinding,
  open,
  pi,
  replacing,
  type Root,
  root,
  roots,
  type Sort,
  substitute,
  type Substitution,
  telescope,
  type Term,
  type Typed,
  typed,
  Variable,
} from '../terms.js';
import type { SortedBuilder } from './builder.js';
import { readAt } from './oracle.js';
import { isSame, withSort } from './table.js';

/** Its inputs are the indices of its subject, the subject, and any others. A plain one has the name of its family. */
export interface Lemma extends Relation {
  readonly family: string;
  readonly sortClass: Sort;
}

/** Its variables and premises carry their sorts. */
export interface Clause {
  readonly variables: readonly Variable[];
  readonly premises: readonly Variable[];
  readonly head: Root;
}

type Facts = readonly (readonly [Variable, Sort])[];

const MOST_CASES = 6;

export const isPlain = ({ name, family }: Lemma): boolean => name === family;
export const typeOfClause = ({ variables, premises, head }: Clause): Term => pi([...variables, ...premises], head);
const readingsOf = (lemma: Lemma): Lemma[] => lemma.sortClass.map(({ domains }) => readAt(lemma, domains));
const subjectOf = ({ inputs, measure }: Lemma): Variable => inputs[measure[0]];
const sortsOf = (variables: readonly Variable[]): Sort[] => variables.map(({ sort }) => sort);

/** The sort of a derivation of `lemma` from `hypotheses`. */
export function sortUnder(hypotheses: readonly Variable[], lemma: Lemma): Sort {
  return isPlain(lemma) ? [] : [{ domains: sortsOf(hypotheses), target: lemma.name }];
}

/** Each way for first-order patterns to have their sorts. */
function invert(patterns: readonly Term[], sorts: readonly Sort[], builder: SortedBuilder): Facts[] {
  const choices = (patterns as Root[]).flatMap(({ head, args }, i): Facts[][] =>
    typeof head === 'string'
      ? sorts[i].map(({ target }) =>
          builder.table.waysInto(target, head).flatMap(({ domains }) => invert(args, domains, builder)),
        )
      : [[[[head, sorts[i]]]]],
  );
  return choices.reduce((rows, choice) => rows.flatMap((row) => choice.map((facts) => [...row, ...facts])), [[]]);
}

const sortIn = (facts: Facts, variable: Variable): Sort =>
  facts.flatMap(([subject, sort]) => (subject === variable ? sort : []));

class ClauseWriter {
  private readonly premises: Variable[] = [];
  /** The variables that are known to be smaller than the subject. */
  private readonly smaller: Variable[];
  private readonly whole: Typed;

  constructor(
    private readonly lemma: Lemma,
    private readonly inputs: readonly Term[],
    private readonly variables: Variable[],
    parts: number,
    private readonly builder: SortedBuilder,
  ) {
    const [at] = lemma.measure;
    this.smaller = variables.slice(0, parts);
    this.whole = { term: inputs[at], type: substitute(subjectOf(lemma).type, replacing(lemma.inputs, inputs)) };
  }

  write(earlier: readonly Lemma[]): Clause | undefined {
    const { builder, lemma } = this;
    const { random } = builder;
    const isFor = (callee: Lemma) => (subject: Typed) => familyOf(subject.type) === familyOf(subjectOf(callee).type);
    const callEarlier = (): void => {
      const callee = random.pick(earlier.filter((other) => !isPlain(lemma) || isPlain(other)));
      const subject = callee && random.pick([this.whole, ...this.variables.map(typed)].filter(isFor(callee)));
      if (!subject || !this.call(callee, subject)) return;
      builder.used.add(isPlain(callee) ? 'plain lemmas' : 'sorted lemmas');
    };
    for (const variable of this.variables) if (builder.wants('a narrowed variable', 0.08)) this.narrow(variable);
    if (random.chance(0.4)) callEarlier();
    for (const subject of this.smaller.map(typed).filter(isFor(lemma)))
      if (random.chance(0.75)) this.call(lemma, subject);
    if (builder.wants('a call that does not descend', 0.15))
      this.call(lemma, random.pick([this.whole, ...this.variables.map(typed)].filter(isFor(lemma))));
    if (random.chance(0.3)) callEarlier();
    const outputs = this.outputs();
    const { variables, premises } = this;
    return outputs && { variables, premises, head: root(lemma.family, [...this.inputs, ...outputs]) };
  }

  private narrow(variable: Variable, sort: Sort = this.builder.drawSort(variable.type, 0)): void {
    if (!isPlain(this.lemma)) variable.sort = [...variable.sort, ...sort];
  }

  private outputs(): Term[] | undefined {
    const { builder, lemma } = this;
    if (lemma.reduction && builder.random.chance(0.9)) {
      const [{ type, sort }] = lemma.outputs;
      const allowed = [...this.smaller.map(typed), ...(lemma.reduction.relation === '<=' ? [this.whole] : [])];
      const fitting = allowed.filter(
        (found) => (found.type as Root).head === familyOf(type) && builder.table.has(found.term, sort),
      );
      if (fitting.length > 0) return [builder.random.pick(fitting).term];
    }
    return builder.drawTerms(lemma.outputs, this.variables, replacing(lemma.inputs, this.inputs));
  }

  /** The entries of a block of `callee`, under which the function `subject` can be opened. */
  private hypothesesFor(callee: Lemma, subject: Variable): Variable[] | undefined {
    const { builder } = this;
    const wanted = subject.sort[0]?.domains[0];
    const fitting = callee.world.filter(({ entries }) => !wanted || isSame(entries[0].sort, wanted));
    const block = builder.random.pick(fitting);
    if (!block) return undefined;
    const isCareless = block.some.length > 0 && builder.wants('an ill-sorted some-variable', 0.5);
    const some = copies(block.some, new Map()).map((variable) => (isCareless ? withSort(variable, []) : variable));
    const values = builder.drawTerms(some, this.variables);
    if (!values) return undefined;
    const entries = copies(block.entries, replacing(block.some, values));
    if (builder.wants('a hypothesis of another sort', 0.3)) this.narrow(entries[0]);
    return entries;
  }

  private call(callee: Lemma, { term, type }: Typed): boolean {
    const { builder } = this;
    const { head } = term as Root;
    const hypotheses = isBinding(type) ? this.hypothesesFor(callee, head as Variable) : [];
    if (!hypotheses) return false;
    const bound = hypotheses.slice(0, 1);
    const given = [...telescope(type).target.args, bound.length > 0 ? root(head, roots(bound)) : term];
    const readings = builder.random.shuffle(readingsOf(callee));
    if (typeof head !== 'string' && bound.length === 0 && builder.wants('a call outside the class', 0.3))
      this.narrow(head, subjectOf(readings[0]).sort);
    const reading = readings.find(({ inputs }) => builder.table.haveAll(given, sortsOf(inputs)));
    const others = reading && builder.drawTerms(reading.inputs.slice(given.length), this.variables);
    if (!others) return false;
    const inputs = [...given, ...others];
    const outputs = copies(reading.outputs, replacing(reading.inputs, inputs));
    if (readings.length > 1 && builder.wants('outputs of two conjuncts', 0.5))
      outputs.forEach((output, i) => this.narrow(output, readings.find((other) => other !== reading).outputs[i].sort));
    const known = this.variables.length;
    const patterns = outputs.map((output) => this.receive(output, bound));
    const descends =
      this.smaller.includes(head as Variable) || (callee.reduction?.relation === '<' && term === this.whole.term);
    if (callee.reduction && descends) this.smaller.push(...this.variables.slice(known));
    const premise = new Variable('D', pi(hypotheses, root(callee.family, [...inputs, ...patterns])));
    this.premises.unshift(withSort(premise, sortUnder(hypotheses, callee)));
    return true;
  }

  /** The pattern for an output of a call under `bound`. */
  private receive(output: Variable, bound: readonly Variable[]): Term {
    const { builder } = this;
    const family = familyOf(output.type);
    if (builder.wants('a narrowed variable', 0.08)) this.narrow(output);
    if (family === 'nat' && output.sort.length > 0 && builder.wants('output patterns', 0.5)) {
      const inner = new Variable('Y', output.type);
      const pattern = root('s', [root(inner)]);
      const [facts] = invert([pattern], [output.sort], builder);
      if (facts) return (this.variables.push(withSort(inner, sortIn(facts, inner))), pattern);
    }
    const over = bound.filter(({ type }) => familyOf(type) === family);
    const sort = output.sort.map(({ target }) => ({ domains: sortsOf(over), target }));
    const raised = withSort(new Variable('Y', pi(copies(over, new Map()), output.type)), sort);
    this.variables.push(raised);
    return root(raised, roots(over));
  }
}

/** The subject's indices and pattern, and the variables in them. */
interface Split {
  readonly terms: readonly Term[];
  readonly variables: readonly Variable[];
}

function splitsOf(family: string, builder: SortedBuilder, mayNest = true): Split[] {
  return builder.signature.constructors(family).flatMap((constructor) => {
    const { variables, target } = open(builder.signature.typeOf(constructor));
    const terms = [...target.args, root(constructor, roots(variables))];
    const last = variables.at(-1);
    const isSimple = last && !isBinding(last.type) && last.type.args.length === 0;
    if (!mayNest || !isSimple || !builder.wants('nested patterns', 0.4)) return [{ terms, variables }];
    return splitsOf(familyOf(last.type), builder, false).map((inner) => ({
      terms: terms.map((term) => substitute(term, replacing([last], inner.terms))),
      variables: [...variables.slice(0, -1), ...inner.variables],
    }));
  });
}

export function clausesOf(lemma: Lemma, earlier: readonly Lemma[], builder: SortedBuilder): Clause[] {
  const splits = splitsOf(familyOf(subjectOf(lemma).type), builder);
  return readingsOf(lemma).flatMap((reading) =>
    splits.flatMap(({ terms, variables }) => {
      const others = reading.inputs.slice(terms.length);
      const patterns = [...terms, ...roots(others)];
      const cases = invert(patterns, sortsOf(reading.inputs), builder).slice(0, MOST_CASES);
      return cases.flatMap((facts) => {
        if (builder.wants('a missing case', 0.2)) return [];
        const [renaming, all]: [Substitution, Variable[]] = [new Map(), [...variables, ...others]];
        const own = copies(all, renaming).map((copy, i) => withSort(copy, sortIn(facts, all[i])));
        const inputs = patterns.map((pattern) => substitute(pattern, renaming));
        return new ClauseWriter(reading, inputs, own, variables.length, builder).write(earlier) ?? [];
      });
    }),
  );
}

/** `block`, with the cases of `lemma` for its parameter. */
export function withCases(block: Block, lemma: Lemma, builder: SortedBuilder): Block {
  const [parameter] = block.entries;
  const cases = readingsOf(lemma).flatMap((reading) => {
    const { type, sort } = subjectOf(reading);
    const isCase = familyOf(type) === familyOf(parameter.type) && builder.table.has(root(parameter), sort);
    if (!isCase || builder.wants('a missing case', 0.2)) return [];
    const others = reading.inputs.slice(1);
    const outputs = builder.drawTerms(reading.outputs, [...others, parameter, ...block.some]);
    if (!outputs) return [];
    const head = root(lemma.family, [root(parameter), ...roots(others), ...outputs]);
    return [withSort(new Variable('u', pi(others, head)), sortUnder(others, lemma))];
  });
  return cases.length === 0 ? block : { ...block, name: builder.fresh('b'), entries: [...block.entries, ...cases] };
}
