/** The panel with what the check found. */
import type { Diagnostic } from '../../../language/diagnostics/problem.js';
import { type Child, hint, html, section } from '../../../output/page/dom.js';
import { isUnprovedTheorem, type TheoremOutcome } from '../../../output/report/outcome.js';
import { visible } from '../../../output/report/style.js';
import type { Assistant } from '../editor/assistance.js';
import type { Report } from '../live-check.js';
import { button } from './controls.js';
import { codeBlock, placeButton, problemList } from './findings.js';

export interface ResultsOwner extends Pick<Assistant, 'prepare' | 'reveal'> {
  isOwn(path: string): boolean;
  search(kind: 'prove' | 'refute', theorem: string): void;
}

function theoremChip({ name, status, span }: TheoremOutcome, owner: ResultsOwner): HTMLElement {
  const chip = button(visible(name), () => span && owner.reveal(span), { class: `theorem ${status}` });
  chip.append(' ', html('small', {}, status));
  return chip;
}

function theoremSection(theorems: readonly TheoremOutcome[], owner: ResultsOwner): Child {
  const own = theorems.filter(({ span, isRepeat }) => !isRepeat && span && owner.isOwn(span.source.path));
  const others = theorems.filter(({ isRepeat }) => !isRepeat).length - own.length;
  return (
    theorems.length > 0 &&
    section(
      'Theorems',
      html('p', { class: 'buttons' }, ...own.map((theorem) => theoremChip(theorem, owner))),
      others > 0 && hint(`${others} more from the standard library`),
    )
  );
}

export function resultsOf({ diagnostics, theorems, output, actions }: Report, owner: ResultsOwner): Node[] {
  const offers = (diagnostic: Diagnostic): Child[] => {
    const theorem = isUnprovedTheorem(diagnostic) && (diagnostic.details!.theorem as string);
    return [
      theorem && button(`Prove ${visible(theorem)}`, () => owner.search('prove', theorem)),
      ...(actions?.get(diagnostic) ?? []).map((action) => button(visible(action.title), owner.prepare(action))),
    ];
  };
  const problems = problemList(diagnostics, (span) => placeButton(span, owner.reveal.bind(owner)), offers);
  const sections = [
    problems.length > 0 && section('Problems', ...problems),
    output !== '' && section('Output', codeBlock(output)),
    theoremSection(theorems, owner),
  ].filter((child) => child instanceof Node);
  return sections.length > 0 ? sections : [hint('Problems, theorems and the answers of queries appear here.')];
}
