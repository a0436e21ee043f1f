/** Tells paths from the other words of a command line. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const SOURCE_EXTENSION = /\.(elf|cfg|thm|quy|lf|bull)$/i;

/** A misspelt file still counts, so that the error is about the file. */
export function isPath(word: string): boolean {
  if (SOURCE_EXTENSION.test(word) && !/\s/.test(word)) return true;
  return existsSync(word) && (!statSync(word).isDirectory() || existsSync(join(word, 'sources.cfg')));
}
