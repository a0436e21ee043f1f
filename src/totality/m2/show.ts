/** Proof terms for a person to read. It replays the kernel's case analyses, so the proof must have been checked. */
import { quote } from '../../kernel/failure.js';
import type { Call, Head, Jump, Proof, Split, SubProof, Tree, Unique } from '../../kernel/format.js';
import { Goal, lower, type Numbered } from '../../kernel/goal.js';
import { printOrder, printReduction } from '../../kernel/print.js';
import { declareDerivations, declareInputs, headKey, instanceOf, type Theory } from '../../kernel/proof.js';
import { select, type Statement } from '../../kernel/statement.js';
import { OpenSubProof } from '../../kernel/subproof.js';
import {
  blockVariableOf,
  constant,
  instantiate,
  lambdas,
  resolve,
  Tag,
  telescope,
  type Term,
  variableOf,
} from '../../kernel/term.js';
import { tentatively } from '../../kernel/unify.js';
import { Naming } from './naming.js';
import { contract, Notation } from './notation.js';
import { isIdentifier, sourceNames } from './source-names.js';

const LINE_WIDTH = 100;

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** The variable at the head of a value that is not refined yet. */
function headVariable(value: Term): Term | undefined {
  for (value = resolve(value); value.tag === Tag.Lambda;) value = resolve(value.args[0]);
  return value.tag === Tag.Variable ? value : undefined;
}

/** `scope` names the loose indices of `type`. */
export interface BoundVariable {
  readonly name: string;
  readonly type: Term;
  readonly scope: readonly string[];
}

/** What is protected is for a printer that hides the evidence of sorts. */
export class ProofPrinter {
  readonly notation: Notation;
  private readonly naming = new Naming((name) => this.notation.isConstant(name));
  private readonly blocks: readonly string[];

  constructor(protected readonly theory: Theory) {
    this.notation = new Notation(theory.signature, (term) => this.nameOf(term));
    this.blocks = sourceNames(theory.signature.certificate.blocks);
  }

  /** The statement, and below it the proof term or the reason why there is none. */
  theorem(statement: Statement): { statement: string; proof: string } {
    const { claim, proof } = statement;
    const kind = this.theory.signature.certificate.refutation ? 'step' : 'theorem';
    const [goal, args] = this.namedArguments(statement);
    const heading = this.naming.fill(this.heading(claim === 'total' ? kind : 'uniqueness of', goal, args));
    if (proof.by === 'assumption') return { statement: heading, proof: `assumed: ${quote(proof.reason)}` };
    return { statement: heading, proof: this.naming.fill(tentatively(() => this.body(statement, proof)).join('\n')) };
  }

  /** The claim that the certificate refutes, and the inputs at which it fails. */
  refutation(claim: Statement): string {
    const { notation } = this;
    const { signature } = this.theory;
    const { blocks, refutation } = signature.certificate;
    const { firstParameter, context, inputs, lacks } = refutation!;
    const [goal, args] = this.namedArguments(claim);
    const heading = this.heading('refuted', goal, args);
    const parameters = context
      .flatMap(({ block }) => blocks[block].entries)
      .map((_, at) => firstParameter + at)
      .filter((index) => this.isShown(signature.types[index]))
      .map((index) => `with the parameter ${notation.constants[index]} : ${notation.term(signature.types[index])}`);
    const domains = select(claim.domains, claim.modes, '+');
    const values = select(args, claim.modes, '+').flatMap((arg, at) =>
      this.isShown(domains[at]) ? `at ${notation.term(arg)} = ${notation.term(signature.term(inputs[at]))}` : [],
    );
    const end = lacks === 'outputs' ? 'there are no outputs' : 'there is no derivation';
    return this.naming.fill([heading, ...parameters, ...values, end].join('\n  '));
  }

  /** Whether terms of `type` are shown. */
  protected isShown(_type: Term): boolean {
    return true;
  }

  /** Whether a derivation of the theorem's own family says anything. */
  protected showsDerivation(_statement: Statement): boolean {
    return true;
  }

  /** `{x:A}` for each variable of a telescope, or nothing for one that is not shown. */
  protected bindings(variables: readonly BoundVariable[], _telescope: readonly Term[]): string[][] {
    return variables.map(({ name, type, scope }) => [`{${name}:${this.notation.term(type, scope)}}`]);
  }

  protected abstracted(context: readonly Term[], body: Term): Term {
    return lambdas(context.length, body);
  }

  /** What a split of `variable` is shown to take apart, and what follows that in the `case`. */
  protected subjectOf(variable: Numbered): { value: Term; remark: string } {
    const { context, value } = lower(variable);
    return { value: this.abstracted(context, value), remark: '' };
  }

  /** What follows a pattern that has brought in `variables`. */
  protected remarkOn(_variables: readonly Numbered[]): string {
    return '';
  }

  private namedArguments(statement: Statement): [Goal, Term[]] {
    const goal = new Goal(this.theory.signature, statement);
    const args = goal.declareArguments([], statement.domains, []);
    const hints = this.hints(statement.family);
    args.forEach((arg, position) => this.naming.suggest(arg, hints[position], 'preferred'));
    return [goal, args];
  }

  private heading(keyword: string, goal: Goal, args: readonly Term[]): string {
    const { claim, family, modes, blocks, reductions, proof } = goal.statement;
    const { notation } = this;
    const names = args.map((arg) => notation.term(arg));
    const variables = names.map((name, position) => {
      const { declared, values, count } = goal.variable(position);
      return { name, type: instantiate(declared, values, count), scope: [] };
    });
    const all = this.bindings(variables, goal.statement.domains);
    const bindings = (wanted: string): string[] => select(all, modes, wanted).flat();
    const relation = notation.term(constant(family, args));
    const lines = [`${keyword} ${notation.constants[family]} :`];
    if (blocks.length > 0) lines.push(`in worlds (${blocks.map((block) => this.blocks[block]).join(' | ')})`);
    if (modes.includes('+')) lines.push(...this.wrapped('forall', bindings('+')));
    const derivation = this.showsDerivation(goal.statement) ? [`{_:${relation}}`] : [];
    if (claim === 'total') lines.push(...this.wrapped('exists', [...bindings('-'), ...derivation]));
    else
      lines.push(
        `all derivations of ${relation} agree on (${select(args, modes, '1')
          .map((arg) => notation.term(arg))
          .join(' ')})`,
      );
    for (const reduction of reductions) lines.push(`such that ${printReduction(reduction, names)}`);
    const calls = proof.by === 'cases' ? proof.subproofs.flatMap((subproof) => subproof.calls) : [];
    const isRecursive = calls.some(({ theorem }) => this.theory.statements[theorem].group === goal.statement.group);
    if (proof.by === 'cases' && isRecursive) lines.push(`by induction on ${printOrder(proof.measure, names)}`);
    return lines.join('\n  ');
  }

  private wrapped(keyword: string, items: readonly string[]): string[] {
    const lines = [keyword];
    for (const item of items) {
      const last = lines[lines.length - 1];
      if (last !== keyword && last.length + item.length > LINE_WIDTH)
        lines.push(`${' '.repeat(keyword.length)} ${item}`);
      else lines[lines.length - 1] += ` ${item}`;
    }
    return lines;
  }

  private body(statement: Statement, proof: Proof): string[] {
    const { family, modes, claim } = statement;
    const goal = new Goal(this.theory.signature, statement);
    const [args, others = []] = claim === 'total' ? [declareInputs(goal)] : declareDerivations(goal);
    const hints = this.hints(family);
    goal.variables.slice(0, args.length + others.length).forEach((variable, number) => {
      if (variable) this.naming.suggest(variable.value, hints[number % args.length], 'preferred');
    });
    const derivations = goal.variables.slice(args.length + others.length).map((variable) => variable!.value);
    for (const derivation of derivations) this.naming.suggest(derivation, 'D', 'fallback');
    const parameters = claim === 'total' ? this.explicit(statement, args, '+') : derivations;
    const start = [
      'fun',
      this.notation.constants[family],
      ...parameters.map((arg) => this.notation.argument(arg)),
      '=',
    ];
    const leaf = (jump: Jump): string[] =>
      this.jump(goal, proof.subproofs[jump.subproof], jump, select(args, modes, '+'));
    return [start.join(' '), ...indent(this.tree(goal, proof.tree, leaf))];
  }

  private tree(goal: Goal, tree: Tree, leaf: (jump: Jump) => string[]): string[] {
    if (tree.rule === 'split') return this.split(goal, tree, leaf);
    if (tree.rule === 'unique') return this.unique(goal, tree, leaf);
    return tree.rule === 'jump' ? leaf(tree) : ['equal'];
  }

  private split(goal: Goal, { variable, branches }: Split, leaf: (jump: Jump) => string[]): string[] {
    const { value, remark } = this.subjectOf(goal.variable(variable));
    const subject = this.notation.term(value) + remark;
    const trees = new Map(branches.map(({ head, tree }, order) => [headKey(head), { tree, order }]));
    const unrefined = this.unrefined(value);
    const firstNew = goal.variables.length;
    const cases: string[][] = [];
    goal.split(variable, (head) =>
      this.naming.locally(() => {
        const { tree, order } = trees.get(headKey(head))!;
        this.nameArguments(goal, head, firstNew);
        const instance = head.kind === 'entry' ? ` in ${this.blocks[head.block]}` : '';
        const start = `| ${this.notation.term(value)}${instance}${this.refinements(unrefined)}`;
        const pattern = `${start}${this.remarkOn(goal.variables.slice(firstNew).flatMap((one) => one ?? []))} ⇒`;
        const lines = this.tree(goal, tree, leaf);
        const fits = lines.length === 1 && pattern.length + lines[0].length < LINE_WIDTH;
        cases[order] = fits ? [`${pattern} ${lines[0]}`] : [pattern, ...indent(lines)];
      }),
    );
    return cases.length === 0 ? [`impossible ${subject}`] : [`case ${subject} of`, ...cases.flat()];
  }

  private unique(goal: Goal, { theorem, left, right, tree }: Unique, leaf: (jump: Jump) => string[]): string[] {
    const uniqueness = this.theory.statements[theorem];
    const derivations = [left, right]
      .map((number) => goal.variable(number))
      .map(({ context, value }) => this.notation.argument(this.abstracted(context, value)));
    const start = `unique ${this.notation.constants[uniqueness.family]} ${derivations.join(' ')}`;
    const unrefined = this.unrefined(undefined);
    let lines = [`impossible ${start}`];
    goal.locally(() => {
      if (!goal.unique(uniqueness, left, right)) return;
      lines = [`${start}${this.refinements(unrefined)} in`, ...this.tree(goal, tree!, leaf)];
    });
    return lines;
  }

  private jump(goal: Goal, source: SubProof, jump: Jump, inputs: readonly Term[]): string[] {
    const subproof = new OpenSubProof(goal.signature, goal.statement, source);
    const witness = goal.signature.term(source.witness);
    const hints = source.variables?.split(' ') ?? (witness.tag === Tag.Constant ? this.hints(witness.index) : []);
    return tentatively(() => {
      subproof.accepts(inputs, instanceOf(goal, jump));
      subproof.slots.forEach((slot, position) => {
        const value = contract(slot);
        if (value.tag === Tag.Variable && value.args.length === 0)
          this.naming.suggest(value, hints[position], 'preferred');
      });
      const calls = source.calls.map((call, at) => `${at === 0 ? 'let' : '   '} ${this.call(subproof, call)}`);
      const result = this.tuple(
        goal.statement,
        this.explicit(goal.statement, subproof.conclusion.args, '-'),
        subproof.witness,
      );
      return calls.length === 0 ? [result] : [...calls, `in ${result}`];
    });
  }

  private call(subproof: OpenSubProof, call: Call): string {
    const callee = this.theory.statements[call.theorem];
    const { domains, target } = telescope(subproof.typeOf(call));
    const scope: string[] = [];
    const variables = domains.map((type) => {
      const variable = { name: this.notation.boundName(scope), type, scope: [...scope] };
      scope.push(variable.name);
      return variable;
    });
    const locals = this.bindings(variables, domains).flat();
    const outputs = this.explicit(callee, target.args, '-').map((output) => this.abstracted(domains, output));
    const inputs = this.explicit(callee, target.args, '+').map((input) => this.notation.argument(input, scope));
    const application = [this.notation.constants[callee.family], ...inputs].join(' ');
    const results = this.tuple(callee, outputs, subproof.slots[call.slot]);
    return `${results} = ${locals.length > 0 ? `new ${locals.join(' ')} ` : ''}${application}`;
  }

  private tuple(statement: Statement, outputs: readonly Term[], derivation: Term): string {
    const terms = this.showsDerivation(statement) ? [...outputs, derivation] : outputs;
    return `⟨${terms.map((term) => this.notation.term(term)).join(', ')}⟩`;
  }

  private explicit({ family, modes, domains }: Statement, args: readonly Term[], mode: string): Term[] {
    const { implicit = 0 } = this.theory.signature.certificate.constants[family];
    return args.filter((_, at) => at >= implicit && modes[at] === mode && this.isShown(domains[at]));
  }

  /** The named variables that have no value yet, but for the one at the head of `subject`. */
  private unrefined(subject: Term | undefined): Term[] {
    const except = subject && headVariable(subject)?.owner;
    const isOpen = (term: Term): boolean => term.tag === Tag.Variable && variableOf(term).value === undefined;
    return this.naming.scope.filter((term) => isOpen(term) && term.owner !== except);
  }

  /** The values that unification has given to those of `variables` that the text has mentioned. */
  private refinements(variables: readonly Term[]): string {
    const refined = variables.filter((term) => variableOf(term).value !== undefined && this.naming.isShown(term));
    const equations = refined.map((term) => `${this.naming.of(term)} = ${this.notation.term(term)}`);
    return equations.length === 0 ? '' : ` with ${equations.join(', ')}`;
  }

  private nameArguments(goal: Goal, head: Head, firstNew: number): void {
    const { blocks } = this.theory.signature.certificate;
    const someNames =
      head.kind === 'entry' ? blocks[head.block].variables?.split(' ', blocks[head.block].some.length) : [];
    const hints = head.kind === 'constant' ? this.hints(head.index) : (someNames ?? []);
    goal.variables.slice(firstNew).forEach((variable, position) => {
      const fresh = variable && headVariable(variable.value);
      if (fresh && !this.naming.isNamed(fresh)) this.naming.suggest(fresh, hints[position], 'fallback');
    });
  }

  private hints(index: number): string[] {
    return this.theory.signature.certificate.constants[index].variables?.split(' ') ?? [];
  }

  private nameOf(term: Term): string {
    if (term.tag === Tag.Variable) return this.naming.of(term);
    const { signature } = this.theory;
    const { variables } = signature.certificate.blocks[signature.blocks.indexOf(blockVariableOf(term).block)];
    const entry = variables?.split(' ')[term.index] ?? '';
    return `${this.naming.of(term)}.${isIdentifier(entry) ? entry : term.index}`;
  }
}
