/** A checked step, read again in its own scope. Nothing is kept for the editor while checking, so this is cheap there. */
import { type Module, ModuleScope } from '../../extensions/modules/module.js';
import type { Modules } from '../../extensions/modules/modules.js';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Range, Source } from '../../language/diagnostics/source.js';
import type { Signature } from '../../language/lf/signature.js';
import type { CheckedFile, CheckedStep, IncrementalCheck } from '../../pipeline/incremental.js';
import { circularOf } from '../../pipeline/extensions.js';
import type { NameBinding } from '../../pipeline/name-history.js';
import { Lexer, type Token } from '../../language/syntax/lexer.js';
import { Parser } from '../../language/syntax/parser.js';
import type { Declaration } from '../../language/syntax/surface.js';

/** What a question is about. */
export interface Place {
  readonly check: IncrementalCheck;
  readonly file: CheckedFile;
  readonly offset: number;
}

export interface Reading {
  readonly step: CheckedStep;
  readonly scope: Signature;
  /** Without its `%trustme`, and with `type` for `cotype`. Undefined if the text does not parse. */
  readonly declaration: Declaration | undefined;
  /** For a definition: what a name that looks ahead refers to. */
  readonly ahead: (name: string) => NameBinding | undefined;
}

export interface Lexeme extends Range {
  readonly token: Token;
  readonly word: string;
}

export function parseOrNothing(
  source: Source,
  scope: Signature,
  offset: number,
  modules?: Modules,
): Declaration | undefined {
  try {
    return new Parser(
      source,
      (name, inside) => (inside === undefined ? scope.fixityOf(name) : modules?.fixityIn(inside, name)),
      offset,
    ).next();
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

export function read({ history, development }: IncrementalCheck, step: CheckedStep): Reading {
  const scope = history.scopeAt(step.before);
  let declaration =
    step.kind === 'declaration' ? parseOrNothing(step.source, scope, step.start, development.modules) : undefined;
  while (declaration?.kind === 'trustme') declaration = declaration.declaration;
  const isDefinition = declaration?.kind === 'definition';
  const ahead: Reading['ahead'] = (name) => (isDefinition ? history.bindingAhead(name, step.before) : undefined);
  if (declaration?.kind === 'constant' && !scope.lookUp('cotype')) {
    const kind = circularOf(development.signature)?.withoutCotype(declaration.type);
    if (kind) declaration = { ...declaration, type: kind };
  }
  return { step, scope, declaration, ahead };
}

/** The signature that a step stands in. */
export function moduleOf({ history, development }: IncrementalCheck, { before }: CheckedStep): Module {
  const scope = history.moduleScopeAt(before);
  return scope instanceof ModuleScope ? scope.module : development.modules.top;
}

export function readAt({ check, file, offset }: Place): Reading | undefined {
  const step = check.stepAt(file, offset);
  return step && read(check, step);
}

/** The tokens that start within `range`. Text that is no token comes as `none`. */
export function lexemesOf(source: Source, { start, end }: Range): Lexeme[] {
  const lexer = new Lexer(source, start);
  const lexemes: Lexeme[] = [];
  for (lexer.advanceQuietly(); lexer.token !== 'end' && lexer.start < end; lexer.advanceQuietly()) {
    lexemes.push({ token: lexer.token, word: lexer.word, start: lexer.start, end: lexer.end });
  }
  return lexemes;
}

/** A cursor just behind a word is still on it. */
export function touches({ start, end }: Range, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The item under the cursor; of two that meet there, the later. Assumes that they are in order. */
export function itemAt<Item extends Range>(items: readonly Item[], offset: number): Item | undefined {
  return items.findLast((item) => touches(item, offset));
}
