/** Breaks printed terms into lines. */

export interface Layout {
  readonly width: number;
  readonly indent: number;
}

export const DEFAULT_LAYOUT: Layout = { width: 80, indent: 3 };

const STRING = /"[^"]*"/g;
const WORD = /(?:"[^"]*"|[^ ])+/g;
const CONNECTIVES = new Set(['->', '<-', '=']);

/**
 * Replaces spaces of a one-line `text` by line breaks. The phrase that a word starts runs up to the next space that is
 * no deeper in brackets, or to the next arrow if it follows one or a binder.
 * A phrase that does not fit goes to a new line if it fits there, or starts with an arrow.
 */
export function layOut(text: string, { width, indent }: Layout): string {
  if (text.length <= width) return text;
  const words = text.match(WORD) ?? [];
  const depths: number[] = [];
  const phraseLengths: number[] = [];
  const open: { word: number; rank: number; start: number }[] = [];
  let [depth, offset] = [0, 0];
  for (const [index, word] of [...words, '='].entries()) {
    const startsBody = /[}\]]$/.test(words[index - 1] ?? '') && !/^[{[]/.test(word);
    const rank = index === words.length ? -Infinity : 3 * depth - (CONNECTIVES.has(word) ? 2 : Number(startsBody));
    while (open.length > 0 && open.at(-1)!.rank >= rank) {
      const phrase = open.pop()!;
      phraseLengths[phrase.word] = offset - 1 - phrase.start;
    }
    open.push({ word: index, rank, start: offset });
    depths.push(depth);
    phraseLengths.push(0);
    for (const character of word.replace(STRING, ''))
      depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
    offset += word.length + 1;
  }

  const lines: string[] = [];
  let line = words[0] ?? '';
  for (let index = 1; index < words.length; index++) {
    const [word, length] = [words[index], phraseLengths[index]];
    const margin = Math.min(indent * (depths[index] + 1), width >> 1);
    const wantsBreak = CONNECTIVES.has(word) || margin + length <= width || line.length + 1 + word.length > width;
    if (line.length + 1 + length > width && wantsBreak) {
      lines.push(line);
      line = ' '.repeat(margin) + word;
    } else line += ` ${word}`;
  }
  return [...lines, line].join('\n');
}
