/** Puts the slip that made a declaration fail in the place of the error that it led to. */
import { Problem } from '../language/diagnostics/problem.js';
import type { Span } from '../language/diagnostics/source.js';
import { Constant } from '../language/lf/constant.js';
import type { Signature } from '../language/lf/signature.js';
import { undeclaredName } from '../language/lf/undeclared-name.js';
import { afterArrow, binderBefore, twelfSpelling } from '../language/syntax/foreign-notation.js';
import { isUpperCase } from '../language/syntax/lexer.js';
import { FailedText, type MissingStop } from '../language/syntax/slips.js';
import type { Name } from '../language/syntax/surface.js';
import type { Facts } from '../totality/facts.js';
import { wasReported } from './recovery.js';

/** The errors that a misread text gives. */
const OF_READING = /^(type\/|name\/|syntax\/(unexpected-token|ambiguous-operators))/;

/** In characters, from its symbol to its body. */
const LONGEST_BINDER = 80;

export interface Diagnosis {
  readonly problems: readonly Problem[];
  /** The names of the declarations that were read as part of this one. */
  readonly swallowed: readonly string[];
}

function lacksFullStop({ after, next }: MissingStop, { source }: Span): Problem {
  const message = `line ${source.position(after.start).line} lacks its full stop`;
  return new Problem('syntax/unexpected-token', message, source.span(after), {
    notes: [`Put \`.\` after this. Without it, \`${next.name}\` is read as part of the same declaration.`],
  });
}

/** A variable may well be called `A->B`, but hardly after a family. */
function isForeign({ name, start }: Name, problem: Problem, signature: Signature): boolean {
  const isBlamed = problem.code === 'type/wrong-level' && problem.span?.start === start;
  if (!isUpperCase(name) || isBlamed) return twelfSpelling(name) !== undefined;
  const last = afterArrow(name);
  const meaning = last ? signature.lookUp(last) : undefined;
  return meaning instanceof Constant && meaning.isFamily;
}

/** `problems` are those of the declaration at `span`; it has none if it is blocked. */
export function diagnose(problems: readonly Problem[], span: Span, signature: Signature): Diagnosis {
  const plain = { problems, swallowed: [] };
  if (!problems.every(({ code }) => OF_READING.test(code))) return plain;
  const text = new FailedText(span, (name) => signature.lookUp(name) !== undefined);
  const stops = text.missingStops((name) => signature.fixityOf(name));
  if (stops.length > 0) {
    const swallowed = stops.map(({ next }) => next.name).filter((name) => !name.startsWith('%'));
    return { problems: stops.map((stop) => lacksFullStop(stop, span)), swallowed };
  }
  const foreign = problems.length === 1 && text.unknownNames().find((name) => isForeign(name, problems[0], signature));
  if (!foreign) return plain;
  const [{ code, message, span: place, explanation }] = problems;
  if (!code.startsWith('syntax/'))
    return { ...plain, problems: [undeclaredName(foreign, span.source, signature.nearestName(foreign.name), [])] };
  const notes = [`${foreign.name} is not part of the syntax. ${twelfSpelling(foreign.name)}`];
  return { ...plain, problems: [new Problem(code, message, place, { ...explanation, notes, cause: foreign.name })] };
}

/** Whether the text at `span` is the body of a `λx. M`, whose full stop ended a declaration that has its error. */
export function isBodyOfBinder({ source, start }: Span, facts: Facts): boolean {
  const binder = binderBefore(source.text.slice(Math.max(0, start - LONGEST_BINDER), start));
  const codes = ['name/undeclared', 'syntax/unexpected-token'] as const;
  return binder !== undefined && codes.some((code) => wasReported(code, binder, facts));
}
