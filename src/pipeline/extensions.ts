/**
 * Extensions of the language whose code is loaded on demand. The pipeline cannot wait, so whoever starts it first
 * awaits `loadExtensionsFor` the texts. A loaded extension does nothing to a development that does not use it.
 */
import type { CircularExtension } from '../extensions/circular/extension.js';
import type { SortsExtension } from '../extensions/sorts/extension.js';
import { Problem } from '../language/diagnostics/problem.js';
import { Source } from '../language/diagnostics/source.js';
import type { Signature } from '../language/lf/signature.js';
import type { CoreDeclaration } from '../language/syntax/surface.js';
import { TokenReader } from '../language/syntax/token-reader.js';
import type { Facts } from '../totality/facts.js';
import type { Step } from './step.js';

/** Where an extension meets the pipeline. */
export interface Extension {
  /** Sees each declaration. It leaves one that is not its own to `plain`, perhaps in another form. */
  run(declaration: CoreDeclaration, step: Step, plain: (declaration: CoreDeclaration) => void): void;
  /** Leaves the marks that keep an error from causing others. */
  markFailed(declaration: CoreDeclaration, facts: Facts): void;
  markUnreadable(text: string, facts: Facts): void;
  /** The errors of what the file has left unfinished. */
  endFile?(source: Source, facts: Facts): readonly Problem[];
}

interface Extensions {
  readonly circular: CircularExtension;
  readonly sorts: SortsExtension;
}

type ExtensionKey = keyof Extensions;

interface Entry<Loaded> {
  /** Only a text that matches is searched for a token that `isSign`. */
  readonly hint: RegExp;
  isSign(tokens: TokenReader): boolean;
  load(): Promise<Loaded>;
}

const TABLE: { readonly [Key in ExtensionKey]: Entry<Extensions[Key]> } = {
  circular: {
    hint: /cotype/,
    isSign: (tokens) => tokens.atWord('cotype'),
    load: async () => (await import('../extensions/circular/extension.js')).CIRCULAR,
  },
  sorts: {
    hint: /::|<[<:]|%refine/,
    isSign: (tokens) => tokens.atSignOfSorts() || (tokens.at('keyword') && tokens.word === '%refine'),
    load: async () => (await import('../extensions/sorts/extension.js')).SORTS,
  },
};

const KEYS = Object.keys(TABLE) as ExtensionKey[];
const loaded: Partial<Extensions> = {};
let inOrder: readonly Extension[] = [];

function hasSign(text: string, { hint, isSign }: Entry<unknown>): boolean {
  if (!hint.test(text)) return false;
  const tokens = new TokenReader(new Source('', text));
  for (tokens.advanceQuietly(); !tokens.at('end'); tokens.advanceQuietly()) if (isSign(tokens)) return true;
  return false;
}

/** With no `keys`, all of them: for a caller that cannot know its texts ahead. */
export async function loadExtensions(keys: readonly ExtensionKey[] = KEYS): Promise<void> {
  for (const key of keys) Object.assign(loaded, { [key]: await TABLE[key].load() });
  inOrder = KEYS.flatMap((key) => loaded[key] ?? []);
}

/** `files` must have those that `%read` leads to. */
export function loadExtensionsFor(files: readonly { readonly text: string }[]): Promise<void> {
  return loadExtensions(KEYS.filter((key) => !loaded[key] && files.some(({ text }) => hasSign(text, TABLE[key]))));
}

export function loadedExtensions(): readonly Extension[] {
  return inOrder;
}

/** The handler of a declaration that its extension would have taken. */
export function lacksExtension(): never {
  throw new Problem('internal/error', 'this declaration needs a part of totalf that was not loaded');
}

/** The way to the code of sorts from outside their folder. Undefined unless the development has a sort. */
export function sortsOf(signature: Signature): SortsExtension | undefined {
  return loaded.sorts?.isUsedIn(signature) ? loaded.sorts : undefined;
}

/** Likewise for circular terms. Undefined unless the development has a cotype. */
export function circularOf(signature: Signature): CircularExtension | undefined {
  return signature.subordination.cotypes.length > 0 ? loaded.circular : undefined;
}
