import { FileError, type Files } from '../host/files.js';
import { Problem } from '../language/diagnostics/problem.js';
import type { Source } from '../language/diagnostics/source.js';
import { insertText } from '../language/syntax/insertion.js';
import { readBytes } from './files.js';

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof FileError || error instanceof Problem)) throw error;
    throw new Problem('output/unwritable', `cannot write ${path}: ${error.message}`);
  }
}

/** Replaces the file whole or not at all. */
export function writeAtomically(files: Files, path: string, content: string | Uint8Array): void {
  writing(path, () => files.write(path, content));
}

/** Adds `text` at an offset of `source`, unless its file has changed since it was read. */
export function insertIntoFile(files: Files, { path, text: read }: Source, offset: number, text: string): void {
  writing(path, () => {
    const content = insertText(readBytes(files, path), read, offset, text);
    if (!content) throw new FileError('it has changed since it was read');
    files.write(path, content);
  });
}
