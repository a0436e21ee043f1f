/** Where two versions of a development's text first differ. */
export interface FileText {
  readonly path: string;
  readonly text: string;
  /** Set if it is not listed, but stands before the file whose `%read` leads to it. */
  readonly isRead?: boolean;
}

/** A place in file number `file`. The offset is -1 if the files there are not the same file. */
export interface Difference {
  readonly file: number;
  readonly offset: number;
}

/** Undefined if `later` starts with all the files of `earlier`. */
export function firstDifference(earlier: readonly FileText[], later: readonly FileText[]): Difference | undefined {
  const file = earlier.findIndex((one, i) => !isSameFile(one, later[i]) || one.text !== later[i].text);
  if (file < 0) return undefined;
  if (!isSameFile(earlier[file], later[file])) return { file, offset: -1 };
  return { file, offset: commonLength(earlier[file].text, later[file].text) };
}

export function isSameFile({ path, isRead }: FileText, other: FileText | undefined): boolean {
  return path === other?.path && !isRead === !other.isRead;
}

/** Infinite if the texts are the same. */
export function commonLength(left: string, right: string): number {
  if (left === right) return Infinity;
  const shorter = Math.min(left.length, right.length);
  let offset = 0;
  while (offset < shorter && left.charCodeAt(offset) === right.charCodeAt(offset)) offset++;
  return offset;
}

/** The number of the listed file in whose course file number `file` is checked. */
export function listedFileOf(files: readonly FileText[], file: number): number {
  return files.findIndex(({ isRead }, i) => i >= file && !isRead);
}

/** Whether all that may be checked before a place is the same. */
export function isSameUpTo(
  earlier: readonly FileText[],
  later: readonly FileText[],
  file: number,
  offset: number,
): boolean {
  const readers = earlier.slice(file + 1, listedFileOf(earlier, file) + 1);
  if (firstDifference(readers, later.slice(file + 1))) return false;
  const difference = firstDifference(earlier, later);
  return !difference || difference.file > file || (difference.file === file && difference.offset >= offset);
}
