/** Runs one command other than `Load` and `Quit`. It throws to reject, and then has declared nothing. */
import { Blocked, checkEach, Problem, Problems, problemsOf } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { Checker } from './checker.js';
import { Machine } from './machine.js';
import { print } from './printer.js';
import { Refiner } from './refiner.js';
import type { Signature } from './signature.js';
import type { Command, Defined, Group, Name, Syntax } from './syntax.js';
import { BROKEN, type Constant, type Term, type Typed } from './term.js';

const HELP = `Axiom x y : T.              declares constants
Definition f x : T := M.    defines a term, a type or a kind
Compute M.                  prints the normal forms of M, its type and their essences
Print x y.                  prints declarations
Printall.                   prints every declaration
Load "file".                runs a file
Quit.                       ends this file
`;

export class Commands {
  private machine = new Machine();
  /** What `Add` has stated, as text. */
  private goals: string[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly output: (text: string) => void,
  ) {}

  run(command: Command): void {
    this.machine = new Machine();
    switch (command.kind) {
      case 'Axiom':
        return this.assume(command.groups);
      case 'Definition':
        return this.define(command.defined);
      case 'Lemma':
        for (const name of command.groups.flatMap(({ names }) => names)) this.signature.markFailed(name);
        throw new Problem('bull/lemma', 'a Lemma cannot be proved, since the language has no tactics', undefined, {
          notes: ['Write a Definition with the proof as its body, or an Axiom.'],
        });
      case 'Compute': {
        const { term, type } = this.elaborate((refiner) => refiner.infer(command.term).term, command.term.span, 'open');
        return this.output(this.judgment([term, type], true));
      }
      case 'Print':
        return checkEach(command.names, (name) => this.constant(name)).forEach((constant) => this.show(constant));
      case 'Printall':
        return this.signature.constants.forEach((constant) => this.show(constant));
      case 'Help':
        return this.output(HELP);
      case 'Add': {
        const goal = print(this.machine, this.classifier(command.goal), { reading: 'term', isNormal: false });
        return void this.goals.push(`?${this.goals.length} : ${goal}\n`);
      }
      case 'Show':
        return this.goals.forEach((goal) => this.output(goal));
      case 'Unify':
        return this.unify(command.left, command.right);
      case 'Meta':
      case 'End_meta':
        this.goals = [];
    }
  }

  /** Refines a term, and has the checker find its type. Only an `open` one may keep holes. */
  private elaborate(refine: (refiner: Refiner) => Term, span: Span, role: 'term' | 'open' | 'classifier'): Typed {
    const refiner = new Refiner(this.machine, this.signature);
    let term: Term;
    try {
      term = refine(refiner);
      refiner.finish();
    } catch (error) {
      if (error instanceof Blocked) reject(refiner.problems);
      throw error;
    }
    const checker = new Checker(this.machine);
    let type: Term = BROKEN;
    try {
      type = role === 'classifier' ? checker.classifier(term, span) : checker.infer(term, span);
    } catch (error) {
      if (error instanceof Blocked) reject(checker.problems);
      checker.problems.push(...problemsOf(error));
    }
    if (role !== 'open') reject(checker.holes);
    reject(checker.problems);
    return { term, type };
  }

  private classifier(syntax: Syntax): Term {
    return this.elaborate((refiner) => refiner.classifier(syntax).term, syntax.span, 'classifier').term;
  }

  private assume(groups: readonly Group[]): void {
    const { signature } = this;
    const declared: string[] = [];
    const declare = (name: Name, type: Term): void => {
      const duplicate = signature.duplicate(name);
      if (duplicate) throw duplicate;
      signature.declare(name, type);
      declared.push(name.name);
    };
    try {
      checkEach(groups, ({ names, type }) => {
        try {
          const checked = this.classifier(type);
          checkEach(names, (name) => declare(name, checked));
        } catch (error) {
          for (const name of names) signature.markFailed(name);
          throw error;
        }
      });
    } catch (error) {
      for (const name of declared) signature.retract(name);
      throw error;
    }
  }

  private define(defined: Defined): void {
    const duplicate = this.signature.duplicate(defined);
    try {
      const { term, type } = this.elaborate((refiner) => refiner.defined(defined).term, defined.value.span, 'term');
      if (!duplicate) return this.signature.declare(defined, type, term);
    } catch (error) {
      this.signature.markFailed(defined, this.statedType(defined), BROKEN);
      if (!duplicate) throw error;
      if (!(error instanceof Blocked)) reject([duplicate, ...problemsOf(error)]);
    }
    throw duplicate;
  }

  /** The type of a failed definition, if that stands on its own. Its errors have been found with the definition's. */
  private statedType({ type }: Defined): Term {
    this.machine = new Machine();
    try {
      return type ? this.classifier(type) : BROKEN;
    } catch {
      return BROKEN;
    }
  }

  private unify(left: Syntax, right: Syntax): void {
    for (const [side, { span }] of [left, right].entries())
      this.elaborate((refiner) => refiner.unified(left, right)[side], span, 'open');
  }

  private constant(name: Name): Constant {
    const constant = this.signature.constants.get(name.name);
    if (constant) return constant;
    throw (this.signature.lookup(name.name) ? undefined : this.signature.undeclared(name)) ?? new Blocked();
  }

  private show({ name, type, value }: Constant): void {
    this.machine = new Machine();
    const heading = value ? `Definition ${name} = ` : `Axiom ${name} : `;
    this.output(heading + this.judgment(value ? [value, type] : [type], false));
  }

  /** `M : T`, and on a second line the essences. */
  private judgment(terms: readonly Term[], isNormal: boolean): string {
    const [plain, essence] = (['term', 'essence'] as const).map((reading) =>
      terms.map((term) => print(this.machine, term, { reading, isNormal })).join(' : '),
    );
    return `${plain}\n\tessence = ${essence}\n`;
  }
}

function reject(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new Problems(problems);
}
