/** Which files a development will read, found without checking it. */
import type { SourceReader } from '../extensions/modules/reading.js';
import { Problem } from '../language/diagnostics/problem.js';
import { Source } from '../language/diagnostics/source.js';
import { Lexer } from '../language/syntax/lexer.js';
import { isBullPath } from './files.js';

/** A file that a `%read` leads to, among those that are listed. */
export class ReadSource extends Source {
  readonly isRead = true;
}

/** The paths in the `%read` declarations of `source`, as they are written. For Bull, all that look like a `Load`. */
export function pathsReadBy(source: Source): string[] {
  if (isBullPath(source.path)) return Array.from(source.text.matchAll(/\bLoad\s*"([^"\r\n]*)"/g), ([, path]) => path);
  const last = source.text.lastIndexOf('%read');
  const paths: string[] = [];
  const lexer = new Lexer(source, 0);
  while (lexer.end <= last) {
    lexer.advanceQuietly();
    if (lexer.token === 'end') break;
    if (lexer.token !== 'keyword' || lexer.word !== '%read' || lexer.peek() !== 'string') continue;
    lexer.advance();
    paths.push(lexer.word.slice(1, -1));
  }
  return paths;
}

/**
 * `listed`, each after the files that it is the first to read: the order in which their checks end.
 * A file that cannot be read is left out, since the check reports it.
 */
export function withReadFiles(listed: readonly Source[], reader: SourceReader): readonly Source[] {
  if (!listed.some(({ path, text }) => isBullPath(path) || text.includes('%read'))) return listed;
  const all: Source[] = [];
  const seen = new Set<string>();
  const open: { readonly source: Source; readonly paths: string[] }[] = [];
  const enter = (source: Source): number => open.push({ source, paths: pathsReadBy(source).reverse() });
  const isNew = (path: string): boolean => seen.size < seen.add(reader.identity(path)).size;
  for (const root of listed) {
    if (isNew(root.path)) enter(root);
    else all.push(root);
    for (let file = open.at(-1); file; file = open.at(-1)) {
      const written = file.paths.pop();
      if (written === undefined) {
        all.push(open.pop()!.source);
        continue;
      }
      const path = reader.locate(written, file.source.path);
      try {
        if (isNew(path)) enter(new ReadSource(path, reader.read(path).text));
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
      }
    }
  }
  return all;
}

/** Gives the same source whenever a path is read, and those of `known` for theirs. */
export function remembering(reader: SourceReader, known: readonly Source[] = []): SourceReader {
  const sources = new Map(known.map((source) => [source.path, source]));
  return { ...reader, read: (path) => sources.get(path) ?? sources.set(path, reader.read(path)).get(path)! };
}

/** Gives what `replace` makes of each file. */
export function replacing(reader: SourceReader, replace: (source: Source) => Source): SourceReader {
  return { ...reader, read: (path) => replace(reader.read(path)) };
}
