/** Keeps what each declaration did when it last ran, so that after an edit it can be redone without being checked. */
import type { Source, Span } from '../language/diagnostics/source.js';
import { Recording } from '../language/lf/recording.js';
import { isIdentifierCharacter, Lexer } from '../language/syntax/lexer.js';
import type { Declaration } from '../language/syntax/surface.js';
import { sortsOf } from './extensions.js';
import type { DevelopmentState } from './state.js';

/** The declarations whose every read is recorded, as long as the development `isPlain`. All others run again. */
const RECORDED_KINDS: ReadonlySet<Declaration['kind']> = new Set([
  'constant',
  'definition',
  'fixity',
  'name',
  'block',
  'union',
  'theorem',
  'subord',
  'freeze',
  'mode',
  'worlds',
  'terminates',
  'reduces',
  'covers',
  'unique',
  'total',
] as const);

const KEY_LENGTH = 48;

/** The last success of one declaration. It belongs to one step at a time, since redoing it shares its objects. */
export interface Memo {
  readonly text: string;
  readonly key: string;
  /** Its name or keyword. */
  readonly word: string;
  /** The very object that its constants, theorems and facts hold. */
  readonly span: Span;
  readonly recording: Recording;
}

/** Modules, domains, sorts, circular terms, the prover and `%thaw` have state of their own, which no recording sees. */
function isPlain({ signature, facts, domains }: DevelopmentState): boolean {
  return (
    !(signature.scope ?? signature.admission ?? signature.cycleSolver ?? sortsOf(signature)) &&
    signature.subordination.cotypes.length === 0 &&
    signature.generated.declarations.size === 0 &&
    domains.installed.size === 0 &&
    facts.proverGroups.length === 0 &&
    facts.staleWorlds.size === 0
  );
}

/** Whether the full stop before `end` is sure to be no part of a qualified name. */
function endsAt(text: string, end: number): boolean {
  return end === text.length || (text[end] !== '.' && !isIdentifierCharacter(text.charCodeAt(end)));
}

function standsAt(memo: Memo, text: string, start: number): boolean {
  const end = start + memo.text.length;
  return text.slice(start, end) === memo.text && endsAt(text, end);
}

/** What a memo is filed under: it can be found without parsing. */
function keyAt(text: string, start: number): string {
  const opening = text.slice(start, start + KEY_LENGTH);
  return opening.slice(0, opening.indexOf('.') + 1 || KEY_LENGTH);
}

export class Reuse {
  /** The memos of steps that were undone. In each list, the last was the first in the text. */
  private readonly spare = new Map<string, Memo[]>();
  /** For each word, the first of those that start with it. An edited declaration most likely was that one. */
  private readonly firstByWord = new Map<string, Memo>();
  private success: Span | undefined = undefined;

  constructor(private readonly development: DevelopmentState) {
    const { facts, journal } = development;
    for (const table of Object.values(facts) as unknown[])
      if (table instanceof Map || table instanceof Set) Recording.watch(table, journal);
  }

  /** To be called in the order in which steps are undone. */
  release(memo: Memo): void {
    if (!this.spare.get(memo.key)?.push(memo)) this.spare.set(memo.key, [memo]);
    this.firstByWord.set(memo.word, memo);
  }

  /** Forgets the memos that no step has taken. */
  clear(): void {
    this.spare.clear();
    this.firstByWord.clear();
  }

  /** Takes the memo of the declaration that follows `offset`, and redoes it if its text and its reads are unchanged. */
  take(source: Source, offset: number): { readonly memo: Memo; readonly isRedone: boolean } | undefined {
    if (this.spare.size === 0) return undefined;
    const lexer = new Lexer(source, offset);
    lexer.advanceQuietly();
    const [{ text }, { start }] = [source, lexer];
    if (lexer.token === 'none' || lexer.warnings.length > 0) return undefined;
    const memos = this.spare.get(keyAt(text, start)) ?? [];
    const at = memos.findLastIndex((one) => standsAt(one, text, start));
    if (at < 0) return this.takeLikeliest(lexer.word);
    const [memo] = memos.splice(at, 1);
    const isRedone = isPlain(this.development) && memo.recording.redo(this.development.journal);
    if (isRedone) memo.recording.move(memo.span, { source, start });
    return { memo, isRedone };
  }

  private takeLikeliest(word: string): { readonly memo: Memo; readonly isRedone: false } | undefined {
    const memo = this.firstByWord.get(word);
    const memos = (memo && this.spare.get(memo.key)) ?? [];
    this.firstByWord.delete(word);
    const at = memo ? memos.lastIndexOf(memo) : -1;
    return at < 0 ? undefined : { memo: memos.splice(at, 1)[0], isRedone: false };
  }

  /** To be told of each declaration that succeeds. */
  noteSuccess({ kind }: Declaration, span: Span): void {
    if (RECORDED_KINDS.has(kind)) this.success = span;
  }

  /** Calls `run`, which parses and runs one declaration. If that fails, the `earlier` memo may serve once it is mended. */
  record<Result>(run: () => Result, earlier: Memo | undefined): [Result, Memo | undefined] {
    const { development } = this;
    const { journal, diagnostics } = development;
    const recording = isPlain(development) ? new Recording(earlier?.recording) : undefined;
    const reported = diagnostics.length;
    [journal.recording, this.success] = [recording, undefined];
    let result: Result;
    try {
      result = run();
    } finally {
      journal.recording = undefined;
    }
    const span = this.success as Span | undefined;
    if (!recording || !span || !isPlain(development) || !endsAt(span.source.text, span.end)) return [result, earlier];
    // A warning or a note may quote anything.
    if (diagnostics.length > reported) recording.spoil();
    recording.finish();
    const text = span.source.word(span.start, span.end);
    // It may be that of a later declaration after all.
    if (earlier && earlier.text !== text && !earlier.recording.hasLent) this.release(earlier);
    const lexer = new Lexer(span.source, span.start);
    lexer.advance();
    return [result, { text, key: keyAt(text, 0), word: lexer.word, span, recording }];
  }
}
