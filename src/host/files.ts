/** The host's files. A relative path starts from the host's working directory. */

/** Paths as the host's system writes them. These look at no file. */
export interface Paths {
  /** The absolute path that is reached by following each of `parts` in turn. */
  resolve(...parts: string[]): string;
  join(...parts: string[]): string;
  relative(from: string, to: string): string;
  dirname(path: string): string;
  basename(path: string): string;
  isAbsolute(path: string): boolean;
  readonly separator: string;
  /** A `file:` URL. */
  toUrl(path: string): string;
}

export interface FileStatus {
  /** A `stream` is a pipe or a socket. */
  readonly kind: 'file' | 'folder' | 'device' | 'stream';
  /** Changes whenever the content does. */
  readonly stamp: string;
}

/** Why the file system refused, in plain words that can follow "cannot read X: ". */
export class FileError extends Error {}

export interface Files {
  readonly paths: Paths;
  /** Undefined if nothing can be seen at `path`. */
  status(path: string): FileStatus | undefined;
  /** The same for all paths that lead to one file. */
  identity(path: string): string;
  /** The names in a folder, sorted; none if it cannot be read. */
  list(folder: string): string[];
  /** Undefined if the file has more than `mostBytes`. Throws a `FileError`. */
  read(path: string, mostBytes: number): Uint8Array | undefined;
  /** Replaces the file, in one step where its owner and links allow. Throws a `FileError`. */
  write(path: string, content: string | Uint8Array): void;
}
