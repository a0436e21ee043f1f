/** Beluga's identifiers. Constants and bound variables start in lower case, and meta-variables in upper case. */

const KEYWORDS = new Set(
  `and as block Bool by case coinductive ctype datatype else end ffalse fn FN fun if impossible in inductive let LF mlam
  module of proof prop rec schema Sigma some stratified struct strust suffices then toshow total trust ttrue type
  typedef`.split(/\s+/),
);

const WORDS: Readonly<Record<string, string>> = {
  '=>': 'arrow',
  '->': 'to',
  '<=': 'le',
  '>=': 'ge',
  '<': 'lt',
  '>': 'gt',
  '=': 'eq',
  '+': 'plus',
  '*': 'star',
  '@': 'at',
  '!': 'bang',
  '?': 'query',
  '&': 'amp',
  '|': 'bar',
  '~': 'tilde',
  '#': 'hash',
  ',': 'comma',
  ';': 'semi',
  '^': '_',
  '.': '/',
};

function codeOf(character: string): string {
  return character.codePointAt(0)!.toString(16);
}

/** Only letters, digits and `_'/-`, with a letter first. */
function spelled(name: string, fallback: string): string {
  const text = name
    .replace(/=>|->|<=|>=|[^\w'/-]/gu, (part) => `\0${WORDS[part] ?? `u${codeOf(part)}`}\0`)
    .replace(/(?<=[a-z\d])\0+(?=[a-z\d])/gi, '_')
    .replaceAll('\0', '');
  return /^[a-z]/i.test(text) ? text : fallback + text;
}

/** The names of one file's constants, or of its functions. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** A new name that resembles `source`. */
  take(source: string): string {
    const stem = spelled(source, 'c').replace(/^./, (letter) => letter.toLowerCase());
    let name = KEYWORDS.has(stem) ? `${stem}'` : stem;
    while (this.taken.has(name)) {
      this.counts.set(stem, (this.counts.get(stem) ?? 1) + 1);
      name = `${stem}_${this.counts.get(stem)}`;
    }
    this.taken.add(name);
    return name;
  }

  /** A name for each of `sources`. Those that Beluga can read as they are go first, and of equal ones the last. */
  takeAll(sources: readonly string[]): string[] {
    const names = new Array<string>(sources.length);
    const isPlain = (name: string): boolean => /^[a-z][\w'/-]*$/.test(name) && !KEYWORDS.has(name);
    for (let at = sources.length - 1; at >= 0; at--)
      if (isPlain(sources[at]) && !this.taken.has(sources[at])) names[at] = this.take(sources[at]);
    sources.forEach((source, at) => (names[at] ??= this.take(source)));
    return names;
  }

  /** A name for something local, which must hide none of these. */
  avoiding(name: string): string {
    while (this.taken.has(name)) name += "'";
    return name;
  }
}

export function variableName(hint: string | undefined, isTaken: (name: string) => boolean): string {
  let name = spelled(hint?.split('%')[0] ?? '', 'X')
    .replace(/__+$/, '_')
    .replace(/^./, (letter) => letter.toUpperCase());
  const stem = name.replace(/\d+$/, '');
  for (let number = 1; isTaken(name) || KEYWORDS.has(name); number++) name = stem + number;
  return name;
}

/** One line, whatever `text` has. The space keeps it from opening a block comment. */
export function comment(text: string): string {
  return `% ${text.replace(/[^ -~]|`/gu, (character) => `\\u{${codeOf(character)}}`)}`;
}
