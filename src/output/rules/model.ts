/** A signature as grammars, inference rules and statements. It is plain data, which LaTeX and the HTML page both show. */
import type { Fixity } from '../../language/syntax/surface.js';

/** A constant. Everything else refers to it by its position in `Rulebook.symbols`. */
export interface RuleSymbol {
  /** In full, as `S..s.c`. */
  readonly name: string;
  /** Without its signature, if no other constant is then called the same. */
  readonly shortName: string;
  /** Set if a later constant takes its name: the how-manyth of that name it is. */
  readonly version?: number;
  /** Its explicit arguments; for an operator, its operands. */
  readonly arity: number;
  readonly fixity?: Fixity['kind'];
  /** The symbol whose entry declares it: a constructor's family, or else itself. */
  readonly owner: number;
}

/** How each form is written in plain text: what comes before its parts, between them, and after them. */
export const FORMS = {
  group: ['(', '', ')'],
  list: ['', ', ', ''],
  apply: ['', ' ', ''],
  /** A variable of function type, and the list of its arguments. */
  instance: ['', '[', ']'],
  bind: ['', '. ', ''],
  typing: ['', '\u00a0: ', ''],
  /** A list of parameters and hypotheses, and what holds under them. */
  entails: ['', ' ⊢ ', ''],
  arrow: ['', ' → ', ''],
  intersection: ['', ' ∧ ', ''],
  defined: ['', ' ≜ ', ''],
  smaller: ['', ' < ', ''],
  nolarger: ['', ' ≤ ', ''],
  same: ['', ' = ', ''],
  lexicographic: ['{', '', '}'],
  simultaneous: ['[', '', ']'],
  /** The rest of a term that is too large to show. */
  elided: ['⋯', '', ''],
} as const;

export type Form = keyof typeof FORMS;

/** All the brackets that it needs are in it, as `group` forms. */
export type Expression =
  | { readonly variable: string }
  | { readonly symbol: number; readonly parts: readonly Expression[] }
  | { readonly form: Form; readonly parts: readonly Expression[] };

/** Words, with formulas among them. */
export type Phrase = readonly (string | Expression)[];

export interface Declared {
  readonly symbol: number;
  /** The owners of the symbols that it shows. */
  readonly mentions: readonly number[];
  readonly file?: string;
  readonly line?: number;
}

export interface Grammar extends Declared {
  readonly kind: 'grammar';
  /** Undefined if the family's own name stands for its terms. */
  readonly metavariable?: Expression;
  readonly productions: readonly Expression[];
  /** Says why there is no production, or that there are more, or that terms may be circular. */
  readonly remark?: string;
}

export interface Rule {
  readonly symbol: number;
  /** In the order of the source. */
  readonly premises: readonly Expression[];
  readonly conclusion: Expression;
  /** Set for a rule of a `cotype`, which is drawn with a double line. */
  readonly isCoinductive?: true;
}

export interface Judgment extends Declared {
  readonly kind: 'judgment';
  readonly form: Expression;
  /** What the variables of the form range over. */
  readonly legend: Phrase;
  readonly rules: readonly Rule[];
}

export interface Definition extends Declared {
  readonly kind: 'definition';
  readonly text: Phrase;
}

export type Entry = Grammar | Judgment | Definition;

export interface Statement extends Declared {
  /** Its last sentence is about the world, and leads to the `blocks` if there are any. */
  readonly text: Phrase;
  /** Positions in `Rulebook.blocks`. */
  readonly blocks: readonly number[];
  /** Set unless it is proved outright. */
  readonly caveat?: 'assumed' | 'generic' | 'not proved';
}

export interface Rulebook {
  readonly symbols: readonly RuleSymbol[];
  /** In order of declaration. */
  readonly entries: readonly Entry[];
  readonly statements: readonly Statement[];
  readonly blocks: readonly Phrase[];
}

export const HEADINGS: Readonly<Record<Entry['kind'], string>> = {
  grammar: 'Syntax',
  judgment: 'Judgments',
  definition: 'Definitions',
};

export function form(name: Form, ...parts: Expression[]): Expression {
  return { form: name, parts };
}

/** `E1'` has the stem `E`, the subscript 1 and one prime. Different names give different results. */
export function scriptsOf(variable: string): { stem: string; subscript: string; primes: number } {
  const [, stem = variable, subscript = '', primes = ''] = /^(.*[^\d'])(\d{0,4})('{0,4})$/su.exec(variable) ?? [];
  return { stem, subscript, primes: primes.length };
}

/** A symbol's name and its operands, from left to right. */
export function inWrittenOrder<Part>({ fixity }: RuleSymbol, name: Part, operands: readonly Part[]): Part[] {
  return fixity === 'infix' || fixity === 'postfix' ? operands.toSpliced(1, 0, name) : [name, ...operands];
}

export function isAnonymous({ name }: RuleSymbol): boolean {
  return /(?:^|\.)[-_]$/.test(name);
}
