/** Source lines with a place underlined. */
import type { Span } from '../../language/diagnostics/source.js';
import { type Colour, type Paint, visible, widthOf } from './style.js';

const MOST_LINES = 7;
const MOST_COLUMNS = 160;
/** What is kept before the underlined part of a line that is too long. */
const LEADING_COLUMNS = 40;

function printable(text: string): string {
  return visible(text.replace(/[\v\f]/g, ' ')).replaceAll('\t', '    ');
}

/** The line's text before, inside and after the part `from`–`to`, cut to a readable length. */
function clip(text: string, from: number, to: number): [string, string, string] {
  const first = text.length > MOST_COLUMNS ? Math.max(0, from - LEADING_COLUMNS) : 0;
  const last = first + MOST_COLUMNS;
  const before = (first > 0 ? '…' : '') + text.slice(first, from);
  const after = text.slice(to, last) + (last < text.length ? '…' : '');
  return [printable(before), printable(text.slice(from, Math.min(to, last))), printable(after)];
}

/** The lines to show; undefined stands for those left out. */
function chooseLines(first: number, last: number): (number | undefined)[] {
  const run = (length: number): number[] => Array.from({ length }, (_, index) => first + index);
  return last - first < MOST_LINES ? run(last - first + 1) : [...run(MOST_LINES - 3), undefined, last - 1, last];
}

export function excerpt({ source, start, end }: Span, mark: string, colour: Colour, paint: Paint): string[] {
  const from = source.position(start);
  const to = source.position(Math.max(start, end - 1));
  const gutter = (label: string): string => paint('dim', `${label.padStart(Math.max(4, `${to.line}`.length))} |`);
  return chooseLines(from.line, to.line).flatMap((line) => {
    if (line === undefined) return [gutter('…')];
    const text = source.line(line);
    const markFrom = line === from.line ? from.column - 1 : text.length - text.trimStart().length;
    const markTo = line === to.line ? to.column : text.trimEnd().length;
    const [before, inside, after] = clip(text, markFrom, Math.max(markFrom, markTo));
    const shown = `${gutter(`${line}`)} ${before}${inside}${after}`.trimEnd();
    if (inside === '' && line !== from.line) return [shown];
    const underline = paint(colour, mark.repeat(Math.max(1, widthOf(inside))));
    return [shown, `${gutter('')} ${' '.repeat(widthOf(before))}${underline}`];
  });
}
