/** Diagnostics, output and verdicts on the page. All that comes from a user's text becomes text nodes. */
import type { Diagnostic } from '../../../language/diagnostics/problem.js';
import type { Span } from '../../../language/diagnostics/source.js';
import { type Child, hint, html } from '../../../output/page/dom.js';
import { ExitStatus, exitStatusOf, type Outcome } from '../../../output/report/outcome.js';
import { visible, visibleLines } from '../../../output/report/style.js';
import { describeStart, renderSummary } from '../../../output/report/text.js';
import { button } from './controls.js';

const MOST_PROBLEMS = 100;
const MOST_CHARACTERS = 200_000;

export type Tone = 'busy' | 'good' | 'doubtful' | 'bad';

export function showStatus(element: HTMLElement, tone: Tone, text: string): void {
  element.dataset.tone = tone;
  element.textContent = text;
}

export function showVerdict(element: HTMLElement, outcome: Outcome): void {
  const status = exitStatusOf(outcome.diagnostics);
  const isDoubtful =
    outcome.diagnostics.some(({ severity }) => severity === 'warning') ||
    outcome.theorems.some((theorem) => theorem.status === 'assumed');
  const passed = isDoubtful ? 'doubtful' : 'good';
  showStatus(element, status === ExitStatus.verified ? passed : 'bad', renderSummary(outcome));
}

export function codeBlock(text: string): HTMLElement {
  const shown = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n… and more` : text;
  return html('pre', {}, visibleLines(shown.trimEnd()));
}

/** `placeOf` shows where a span is. `extras` go below a diagnostic. */
export function problemList(
  diagnostics: readonly Diagnostic[],
  placeOf: (span: Span) => Child = () => undefined,
  extras: (diagnostic: Diagnostic) => Child[] = () => [],
): HTMLElement[] {
  const shown = diagnostics.slice(0, MOST_PROBLEMS).map((diagnostic) => {
    const { severity, code, message, span, notes = [], related = [] } = diagnostic;
    return html(
      'article',
      { class: `problem ${severity}` },
      html('p', { class: 'message' }, html('b', {}, `${severity}: `), visible(message)),
      html('p', { class: 'where' }, span && placeOf(span), html('code', {}, code)),
      notes.length > 0 && codeBlock(notes.join('\n')),
      ...related.map((other) => html('p', { class: 'where' }, placeOf(other.span), visible(other.message))),
      html('p', { class: 'buttons' }, ...extras(diagnostic)),
    );
  });
  const left = diagnostics.length - shown.length;
  return left > 0 ? [...shown, hint(`… and ${left} more`)] : shown;
}

export function placeButton(span: Span, reveal: (span: Span) => void): Child {
  return span.source.path !== '<goal>' && button(visible(describeStart(span)), () => reveal(span), { class: 'link' });
}
