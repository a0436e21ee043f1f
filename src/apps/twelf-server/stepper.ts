/** Shows search step by step, and takes commands at breakpoints. */
import type { Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import type { TracedClause, TracedGoal, Tracer } from '../../reasoning/search/tracer.js';
import { GoalText } from './goal-text.js';
import type { Selection, Settings } from './settings.js';
import type { Terminal } from './terminal.js';

const HELP = `(empty line)  go on to the next breakpoint
n             stop at the next event
r             remove the breakpoints and go on
s             go on until this goal succeeds, is retried or fails
s N           go on until goal N is worked on
t             trace every event
u             trace no event
d N           set Trace.detail to N
h             show the parameters and hypotheses
g             show the goal
i             show the values of the goal's variables
v X1 ... Xn   show the values of these variables
?             show this list`;

function selects(selection: Selection, goal: TracedGoal, clause: TracedClause | undefined): boolean {
  if (typeof selection === 'string') return selection === 'All';
  return selection.includes(goal.family.name) || (typeof clause === 'object' && selection.includes(clause.name));
}

export class Stepper implements Tracer {
  private text: GoalText;
  /** What `n`, `r`, `t` and `u` change lasts for the present query. */
  private traced: Selection = 'None';
  private breakpoints: Selection = 'None';
  /** Where to stop next, whatever the breakpoints: at any event, or at one of the goal with this number. */
  private stop: 'next' | number | undefined = undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly settings: Settings,
    private readonly signature: Signature,
  ) {
    this.text = new GoalText(signature, settings.parameters);
  }

  goal(goal: TracedGoal, assumed: number): void {
    if (goal.number === 1) this.startQuery();
    this.text.pose(goal);
    this.event(goal, undefined, () => [
      ...this.text.assumptions(goal, assumed).map((assumption) => `% Introducing ${assumption}`),
      `% Goal ${goal.number}:`,
      this.goalText(goal),
    ]);
  }

  trying(goal: TracedGoal, clause: TracedClause, target: () => Term): void {
    if (this.settings.parameters['Trace.detail'] < 2) return;
    this.event(goal, clause, () => [
      `% Trying clause ${this.text.clause(clause, goal)}: unifying the goal with`,
      this.text.term(target(), goal.context),
    ]);
  }

  resolved(goal: TracedGoal, clause: TracedClause): void {
    this.event(goal, clause, () => [
      `% Resolved with clause ${this.text.clause(clause, goal)}`,
      this.text.instantiation(goal),
    ]);
  }

  succeeded(goal: TracedGoal, clause: TracedClause | undefined): void {
    this.event(goal, clause, () => [`% Goal ${goal.number} succeeded`], true);
  }

  retrying(goal: TracedGoal, clause: TracedClause): void {
    const lines = (): string[] => [
      `% Backtracking from clause ${this.text.clause(clause, goal)}`,
      `% Retrying goal ${goal.number}:`,
      this.goalText(goal),
    ];
    this.event(goal, clause, lines, true);
  }

  failed(goal: TracedGoal): void {
    this.event(goal, undefined, () => [`% Failed goal ${goal.number}`], true);
  }

  private startQuery(): void {
    const { traced, breakpoints, parameters } = this.settings;
    [this.traced, this.breakpoints, this.stop] = [traced, breakpoints, undefined];
    this.text = new GoalText(this.signature, parameters);
    for (const name of new Set([traced, breakpoints].flatMap((names) => (typeof names === 'string' ? [] : names))))
      if (!this.signature.lookUp(name)) this.terminal.line(`Trace warning: ignoring undeclared constant ${name}`);
  }

  private goalText({ type, context }: TracedGoal): string {
    return this.text.term(type, context);
  }

  /** `isOutcome` unless the event only starts work on the goal, which a skip from that goal passes over. */
  private event(goal: TracedGoal, clause: TracedClause | undefined, lines: () => string[], isOutcome = false): void {
    const { stop, terminal } = this;
    const stops =
      typeof stop === 'number'
        ? goal.number === stop && (isOutcome || clause === undefined)
        : stop === 'next' || selects(this.breakpoints, goal, clause);
    const isShown = this.settings.parameters['Trace.detail'] > 0 && selects(this.traced, goal, clause);
    if (!stops && !isShown) return;
    terminal.line(lines().join('\n'));
    terminal.checkpoint();
    if (!stops) return;
    this.stop = undefined;
    while (!this.obey(terminal.readLine('trace> ') ?? 'r', goal));
  }

  /** Returns whether search goes on. */
  private obey(line: string, goal: TracedGoal): boolean {
    const [action, ...args] = line.trim().split(/\s+/);
    const number = /^\d{1,15}$/.test(args[0]) ? Number(args[0]) : undefined;
    if (action === 'n') this.stop = 'next';
    else if (action === 'r') this.breakpoints = 'None';
    else if (action === 's' && (args.length === 0 || number !== undefined)) this.stop = number ?? goal.number;
    else if (action !== '') {
      this.terminal.line(this.inspect(action, args, number, goal));
      return false;
    }
    return true;
  }

  private inspect(action: string, args: readonly string[], number: number | undefined, goal: TracedGoal): string {
    switch (action) {
      case 't':
        this.traced = 'All';
        return '% Tracing every event';
      case 'u':
        this.traced = 'None';
        return '% Tracing no event';
      case 'd':
        if (number === undefined) return HELP;
        this.settings.parameters['Trace.detail'] = number;
        return `% Trace.detail is ${number}`;
      case 'h':
        return this.text.assumptions(goal).join('\n') || 'No hypotheses or parameters.';
      case 'g':
        return this.goalText(goal);
      case 'i':
        return this.text.instantiation(goal);
      case 'v':
        return this.text.variables(args);
      default:
        return HELP;
    }
  }
}
