/** The errors that both the refiner and the checker can find. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { brief } from './printer.js';
import type { Term } from './term.js';

const SHAPES = { product: 'a function type', '&': 'an intersection', '|': 'a union' } as const;

export type Shape = keyof typeof SHAPES;

export function mismatch(span: Span, found: Term, expected: Term, notes: readonly string[] = []): Problem {
  return new Problem('type/mismatch', `this has type ${brief(found)}, but ${brief(expected)} is expected`, span, {
    notes,
  });
}

export function wrongShape(span: Span, found: Term, shape: Shape, notes: readonly string[] = []): Problem {
  return new Problem('type/mismatch', `this has type ${brief(found)}, but ${SHAPES[shape]} is expected`, span, {
    notes,
  });
}

export function notAType(span: Span, found: Term): Problem {
  return new Problem('type/wrong-level', `a type is expected, but this has type ${brief(found)}`, span);
}

export function notASubtype(span: Span, found: Term, target: Term, notes: readonly string[] = []): Problem {
  const message = `this has type ${brief(found)}, which is not a subtype of ${brief(target)}`;
  return new Problem('bull/subtype', message, span, { notes });
}
