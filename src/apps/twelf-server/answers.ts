/** Queries and their answers, as Twelf shows them. */
import { tableText } from '../../pipeline/queries.js';
import type { QueryDeclaration, QueryListener } from '../../pipeline/query-listener.js';
import type { Assignment, Solutions } from '../../reasoning/search/solutions.js';
import { laidOut, printOptions } from './display.js';
import type { Parameters } from './parameters.js';
import type { Terminal } from './terminal.js';

const RULE = '_'.repeat(44);

/** The variable that occurs last comes first. */
export function substitutionText(assignments: readonly Assignment[], parameters: Parameters): string {
  if (assignments.length === 0) return 'Empty Substitution.';
  const lines = assignments.map(({ name, value }) => laidOut(`${name} = ${value}`, parameters));
  return `${lines.reverse().join(';\n')}.`;
}

export function solutionText(solutions: Solutions, parameters: Parameters): string {
  const { variables, proof, constraints, definitions = [] } = solutions.answer(printOptions(parameters));
  const lines = [substitutionText(variables, parameters)];
  if (proof) lines.push(substitutionText([proof], parameters));
  lines.push(...definitions.map((text) => laidOut(text, parameters)));
  if (constraints.length > 0)
    lines.push('Remaining constraints:', `${constraints.map((text) => laidOut(text, parameters)).join(';\n')}.`);
  return lines.join('\n');
}

/** Prints from chatter 3 on. */
export class AnswerPrinter implements QueryListener {
  private declaration: QueryDeclaration | undefined = undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly parameters: Parameters,
  ) {}

  started(solutions: Solutions, declaration: QueryDeclaration): void {
    this.declaration = declaration;
    this.print(() => {
      const goal = laidOut(`${solutions.goalText(printOptions(this.parameters))}.`, this.parameters);
      if (declaration.kind === 'solve') return `%solve \n${goal}`;
      return `%${declaration.kind} ${declaration.expected ?? '*'} ${declaration.tries ?? '*'}\n\n${goal}`;
    });
  }

  solution(solutions: Solutions): void {
    this.print(() => `---------- Solution ${solutions.count} ----------\n${solutionText(solutions, this.parameters)}`);
  }

  stageEnded(stage: number): void {
    this.print(() => `====================== Stage ${stage} finished ===================`);
  }

  finished(solutions: Solutions): void {
    this.print(() => (this.declaration?.kind === 'solve' ? ' OK' : `${tableText(solutions)}${RULE}\n`));
  }

  private print(text: () => string): void {
    if (this.parameters.chatter >= 3) this.terminal.line(text());
    this.terminal.checkpoint();
  }
}
