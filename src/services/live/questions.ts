/** What the checker can be asked about a place, and how far the check must have come for the answer. */
import type { Rulebook } from '../../output/rules/model.js';
import { actions } from '../editor/actions.js';
import { completions } from '../editor/completion.js';
import { highlighting } from '../editor/highlighting.js';
import { hover } from '../editor/hover.js';
import { definition, fileSymbols, matchingSymbols, references } from '../editor/navigation.js';
import { statuses } from '../editor/statuses.js';
import type { Place } from '../editor/reading.js';
import { certification } from './certification.js';
import { conclusion } from './conclusion.js';

async function rulebook({ check: { development } }: Place): Promise<Rulebook> {
  return (await import('../../output/rules/rulebook.js')).rulebookOf(development.facts, development.theorems);
}

export const QUESTIONS = {
  completions: { needs: 'place', answer: completions },
  definition: { needs: 'place', answer: definition },
  hover: { needs: 'file', answer: hover },
  fileSymbols: { needs: 'file', answer: fileSymbols },
  highlighting: { needs: 'file', answer: highlighting },
  actions: { needs: 'file', answer: actions },
  statuses: { needs: 'file', answer: statuses },
  references: { needs: 'all', answer: references },
  matchingSymbols: { needs: 'all', answer: matchingSymbols },
  /** One that is `exclusive` is never answered in the middle of a declaration, and nothing else runs meanwhile. */
  conclusion: { needs: 'all', answer: conclusion, exclusive: true },
  rulebook: { needs: 'all', answer: rulebook, exclusive: true },
  /** It is postponed whenever there is anything else to do. */
  certification: { needs: 'leisure', answer: certification, exclusive: true },
} as const;

export type QuestionName = keyof typeof QUESTIONS;

type Answerer<Name extends QuestionName> = (typeof QUESTIONS)[Name]['answer'];

export type ArgumentOf<Name extends QuestionName> = Parameters<Answerer<Name>>[1];
export type AnswerOf<Name extends QuestionName> = Awaited<ReturnType<Answerer<Name>>>;
