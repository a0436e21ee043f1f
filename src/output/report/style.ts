/** Colour, and text that is safe to show on a terminal. */

export type Colour = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

export type Paint = (colour: Colour, text: string) => string;

const SGR: Readonly<Record<Colour, string>> = {
  bold: '1',
  dim: '2',
  red: '1;31',
  green: '1;32',
  yellow: '1;33',
  cyan: '36',
};

export const plain: Paint = (_, text) => text;

export const coloured: Paint = (colour, text) => (text === '' ? '' : `\x1b[${SGR[colour]}m${text}\x1b[0m`);

/** Replaces what a terminal would obey, or what would reorder the line, one for one. Tabs stay. */
export function visible(line: string): string {
  return line.replace(/[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return String.fromCharCode(code < 32 ? 0x2400 + code : 0xfffd);
  });
}

export function visibleLines(text: string): string {
  return text.split('\n').map(visible).join('\n');
}

/** How many terminal columns the text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const spacing = text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '');
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}\p{EPres}]/gu;
  return [...spacing].length + (spacing.match(wide)?.length ?? 0);
}
