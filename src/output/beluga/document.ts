/** The text of an export. Its comments and blank lines are what `scripts/beluga` reads. */
import { familyOf, type Term } from '../../kernel/term.js';
import { constantsIn } from './binders.js';
import type { Lines } from './cases.js';
import { type Definition, functionText } from './functions.js';
import { comment } from './names.js';
import type { Translation } from './translation.js';

const PREAMBLE = [
  comment('Written by totalf for Beluga 1.0, which checks coverage only after this pragma.'),
  '--coverage',
];

/** A theorem that has no certificate. */
export interface Uncertified {
  readonly name: string;
  readonly reason: string;
}

/** The families that the functions can meet, each with all its constructors. A lemma in a schema has only its kind. */
function signatureOf({ vocabulary, notation, groups }: Translation): Lines {
  const { signature, lemmas } = vocabulary;
  const headings = groups.flat().map(({ heading }) => heading);
  const elements = new Set(headings.flatMap(({ schema }) => [...schema.elements.values()]));
  const entries = [...elements].flatMap(({ block, some, shown }) =>
    [...some, ...shown].map((at): Term => block.types[at]),
  );
  const inSchemas = constantsIn(entries);
  const roots = [...headings.map(({ statement }) => statement.family), ...inSchemas];
  const isMet = (family: number): boolean =>
    !lemmas.has(family) && roots.some((root) => signature.subordinate(family, root));
  const indices = [...signature.types.keys()];
  const families = new Set(indices.filter((index) => signature.isFamily(index) && isMet(index)));
  // Beluga closes subordination only as it reads, so a family's constructors must precede those of the families above it.
  const all = [...families, ...inSchemas];
  const ranks = new Map(all.map((upper) => [upper, all.filter((lower) => signature.subordinate(lower, upper)).length]));
  const rankOf = (index: number): number =>
    ranks.get(signature.isFamily(index) ? index : familyOf(signature.types[index])) ?? 0;
  const namings = [...vocabulary.namings].flatMap(([family, index]) =>
    families.has(family) ? ['', notation.declaration(index - 1), notation.declaration(index)] : [],
  );
  const declarations = indices
    .sort((first, second) => rankOf(first) - rankOf(second))
    .flatMap((index) => {
      if (!signature.isFamily(index))
        return families.has(familyOf(signature.types[index])) ? notation.declaration(index) : [];
      return families.has(index) || inSchemas.has(index) ? ['', notation.declaration(index)] : [];
    });
  return [...declarations, ...namings];
}

function titleOf(translation: Translation, theorem: number): string {
  const isTotality = translation.theory.statements[theorem].claim === 'total';
  return `${isTotality ? 'Theorem' : 'Uniqueness of'} ${translation.sourceName(theorem)}`;
}

class Writer {
  readonly lines: string[] = [];
  /** By their elements. */
  private readonly schemas = new Map<string, string>();

  constructor(private readonly translation: Translation) {}

  group(definitions: readonly Definition[]): void {
    const { notation } = this.translation;
    const contexts = definitions.map((definition) => this.contextOf(definition));
    for (const { packing } of definitions.map(({ heading }) => heading))
      if (packing !== undefined) this.lines.push('', notation.declaration(packing - 1), notation.declaration(packing));
    const isRecursive = definitions.some(({ recurs }) => recurs);
    definitions.forEach((definition, at) => {
      const continues = isRecursive && at > 0;
      if (!continues) this.lines.push('');
      const text = functionText(definition, continues ? 'and rec' : 'rec', contexts[at], isRecursive);
      for (const line of [...this.remarks(definition), ...text]) this.lines.push(line);
      if (!isRecursive || at === definitions.length - 1) this.lines.push(`${this.lines.pop()};`);
    });
  }

  private remarks({ heading: { statement } }: Definition): Lines {
    const { translation } = this;
    const { statements } = translation.theory;
    const used = translation.uses[statement.index].filter((index) => statements[index].group !== statement.group);
    return [
      comment(titleOf(translation, statement.index)),
      ...(statement.reductions.length > 0 ? [comment('Its %reduces is no part of this type.')] : []),
      ...(used.length > 0 ? [comment(`Uses ${used.map((index) => translation.heading(index).name).join(', ')}`)] : []),
    ];
  }

  /** Declares the function's schema, unless an earlier function has the same. */
  private contextOf({ heading: { name, schema } }: Definition): Lines {
    if (!schema.isOpen) return [];
    const { vocabulary, notation } = this.translation;
    const elements = [...schema.elements.keys()];
    const key = elements.toSorted().join('\n');
    if (!this.schemas.has(key)) {
      this.schemas.set(key, vocabulary.names.take(`${name}-world`));
      this.lines.push('', `schema ${this.schemas.get(key)} =\n    ${elements.join('\n  + ')};`);
    }
    return [`{${notation.contextVariable} : ${this.schemas.get(key)}}`];
  }
}

export function toBeluga(translation: Translation, uncertified: readonly Uncertified[]): string {
  const omissions = [...translation.omissions.values()].sort((first, second) => first.theorem - second.theorem);
  const leftOut = [
    ...uncertified.map(({ name, reason }) => `Theorem ${name} is left out, because ${reason}.`),
    ...omissions.map(({ theorem, cause, reason }) => {
      const why = cause === theorem ? reason : `it rests on ${translation.sourceName(cause)}`;
      return `${titleOf(translation, theorem)} is left out, because ${why}.`;
    }),
  ];
  const signature = signatureOf(translation);
  const writer = new Writer(translation);
  for (const group of translation.groups) writer.group(group);
  const list = leftOut.length > 0 ? ['', ...leftOut.map(comment)] : [];
  return [...PREAMBLE, ...list, ...signature, ...writer.lines, ''].join('\n');
}
