/** Where two versions of a development's text first differ. */
export interface FileText {
  readonly path: string;
  readonly text: string;
}

/** A place in file number `file`. The offset is -1 if the files there are not the same file. */
export interface Difference {
  readonly file: number;
  readonly offset: number;
}

/** Undefined if `later` starts with all the files of `earlier`. */
export function firstDifference(earlier: readonly FileText[], later: readonly FileText[]): Difference | undefined {
  const file = earlier.findIndex(({ path, text }, i) => path !== later[i]?.path || text !== later[i].text);
  if (file < 0) return undefined;
  if (earlier[file].path !== later[file]?.path) return { file, offset: -1 };
  const [left, right] = [earlier[file].text, later[file].text];
  const shorter = Math.min(left.length, right.length);
  let offset = 0;
  while (offset < shorter && left.charCodeAt(offset) === right.charCodeAt(offset)) offset++;
  return { file, offset };
}

export function isSameUpTo(
  earlier: readonly FileText[],
  later: readonly FileText[],
  file: number,
  offset: number,
): boolean {
  const difference = firstDifference(earlier, later);
  return !difference || difference.file > file || (difference.file === file && difference.offset >= offset);
}
