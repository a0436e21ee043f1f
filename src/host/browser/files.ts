/** Files in memory. A folder exists while a file lies in it. */
import { FileError, type Files, type FileStatus } from '../files.js';
import { memoryPaths } from './paths.js';

/** By absolute path. */
export type Snapshot = ReadonlyMap<string, { readonly bytes: Uint8Array; readonly stamp: string }>;

export class MemoryFiles implements Files {
  readonly paths = memoryPaths;
  /** Each change makes a new one. */
  snapshot: Snapshot = new Map();
  private writes = 0;

  status(path: string): FileStatus | undefined {
    const file = this.snapshot.get(this.identity(path));
    if (file) return { kind: 'file', stamp: file.stamp };
    const names = this.list(path);
    return names.length > 0 ? { kind: 'folder', stamp: names.join('/') } : undefined;
  }

  identity(path: string): string {
    return this.paths.resolve(path);
  }

  list(folder: string): string[] {
    const prefix = this.identity(folder).replace(/\/?$/, '/');
    const inside = [...this.snapshot.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split('/')[0]))].sort();
  }

  read(path: string, mostBytes: number): Uint8Array | undefined {
    const file = this.snapshot.get(this.identity(path));
    if (!file) throw new FileError(this.status(path) ? 'it is a folder' : 'there is no such file');
    return file.bytes.length > mostBytes ? undefined : file.bytes;
  }

  write(path: string, content: string | Uint8Array): void {
    if (this.status(path)?.kind === 'folder') throw new FileError('it is a folder');
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.snapshot = new Map(this.snapshot).set(this.identity(path), { bytes, stamp: String(++this.writes) });
  }

  /** A file, or a folder with all that is in it. */
  remove(path: string): void {
    const prefix = `${this.identity(path)}/`;
    this.snapshot = new Map([...this.snapshot].filter(([other]) => !`${other}/`.startsWith(prefix)));
  }
}
