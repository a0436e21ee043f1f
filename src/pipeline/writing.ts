import { FileError, type Files } from '../host/files.js';
import { Problem } from '../language/diagnostics/problem.js';
import type { Source } from '../language/diagnostics/source.js';
import { replaceText } from '../language/syntax/insertion.js';
import { type Edit, editsOf } from './edit.js';
import { readBytes } from './files.js';

function writing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FileError || error instanceof Problem)) throw error;
    throw new Problem('output/unwritable', `cannot write ${path}: ${error.message}`);
  }
}

/** Replaces the file whole or not at all. */
export function writeAtomically(files: Files, path: string, content: string | Uint8Array): void {
  writing(path, () => files.write(path, content));
}

function contentAfter(bytes: Uint8Array, source: Source, edits: readonly Edit[]): Uint8Array {
  let { text } = source;
  for (const edit of editsOf(source, edits).reverse()) {
    const content = replaceText(bytes, text, edit, edit.text);
    if (!content) throw new FileError('it has changed since it was read');
    [bytes, text] = [content, text.slice(0, edit.start) + edit.text + text.slice(edit.end)];
  }
  return bytes;
}

/** Makes all the edits or none. A file that has changed since it was read is refused. */
export function editFiles(files: Files, edits: readonly Edit[]): void {
  const changes = [...new Set(edits.map(({ source }) => source))].map((source) =>
    writing(source.path, () => {
      const before = readBytes(files, source.path);
      return { path: source.path, before, after: contentAfter(before, source, edits) };
    }),
  );
  for (const [done, { path, after }] of changes.entries()) {
    try {
      writeAtomically(files, path, after);
    } catch (error) {
      for (const written of changes.slice(0, done)) writeAtomically(files, written.path, written.before);
      throw error;
    }
  }
}
