import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { Problem } from '../language/diagnostics/problem.js';
import type { Source } from '../language/diagnostics/source.js';
import { insertText } from '../language/syntax/insertion.js';
import { describeFileError } from './files.js';

/**
 * Replaces the file whole or not at all, keeping its permissions and any link to it.
 * Call it on the main thread, where Ctrl-C cannot fall between its steps.
 */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced, and a folder must give its own error.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    const beside = `${target}.${process.pid}.tmp`;
    temporary = beside;
    writeFileSync(beside, content, { flush: true });
    if (existing) chmodSync(beside, existing.mode);
    renameSync(beside, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    const cause = missing ? 'its folder does not exist' : describeFileError(error);
    throw new Problem('output/unwritable', `cannot write ${path}: ${cause}`);
  }
}

/** Adds `text` at an offset of `source`, unless its file has changed since it was read. */
export function insertIntoFile({ path, text: read }: Source, offset: number, text: string): void {
  let content: Uint8Array | undefined;
  try {
    content = insertText(readFileSync(path), read, offset, text);
  } catch (error) {
    throw new Problem('output/unwritable', `cannot write ${path}: ${describeFileError(error)}`);
  }
  if (!content) throw new Problem('output/unwritable', `cannot write ${path}: it has changed since it was read`);
  writeAtomically(path, content);
}
