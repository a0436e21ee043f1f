/** `.cfg` files: one path a line, relative to the file. */
import type { Range } from '../diagnostics/source.js';

/** A path with `/` between its parts, and where it is written. */
export interface ConfigPath extends Range {
  readonly path: string;
}

/**
 * The ways to read one line. Its first word is the path and the rest is ignored, so that reading comes first;
 * the others take in more words, for a path with spaces in it.
 */
export type ConfigEntry = readonly ConfigPath[];

const MOST_WORDS_IN_A_PATH = 16;

export function parseConfig(text: string): ConfigEntry[] {
  const entries: ConfigEntry[] = [];
  for (const { 0: line, index: start } of text.matchAll(/\S[^\r\n]*/g)) {
    if (line.startsWith('%')) continue;
    const readings: ConfigPath[] = [];
    for (const { 0: word, index } of line.matchAll(/\S+/g)) {
      const length = index + word.length;
      readings.push({ path: line.slice(0, length).replaceAll('\\', '/'), start, end: start + length });
      if (readings.length === MOST_WORDS_IN_A_PATH) break;
    }
    entries.push(readings);
  }
  return entries;
}
