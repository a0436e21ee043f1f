import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readAtMost } from '../../kernel/node.js';
import { FileError, type Files, type FileStatus } from '../files.js';
import { writeFile } from './writing.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Why the file system refused, in plain words. */
export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

function orElse<Result>(attempt: () => Result, fallback: Result): Result {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

function statusOf(path: string): FileStatus {
  const found = statSync(path, { bigint: true });
  const special = found.isCharacterDevice() || found.isBlockDevice() ? 'device' : 'stream';
  return {
    kind: found.isFile() ? 'file' : found.isDirectory() ? 'folder' : special,
    stamp: `${found.ino} ${found.size} ${found.mtimeNs} ${found.ctimeNs}`,
  };
}

function read(path: string, mostBytes: number): Uint8Array | undefined {
  try {
    return readAtMost(path, mostBytes);
  } catch (error) {
    throw new FileError(describeFileError(error));
  }
}

function write(path: string, content: string | Uint8Array): void {
  try {
    writeFile(path, content);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new FileError(missing ? 'its folder does not exist' : describeFileError(error));
  }
}

export const nodeFiles: Files = {
  paths: {
    ...{ resolve, join, relative, dirname, basename, isAbsolute },
    separator: sep,
    toUrl: (path) => pathToFileURL(path).href,
  },
  status: (path) => orElse(() => statusOf(path), undefined),
  identity: (path) => orElse(() => realpathSync.native(path), resolve(path)),
  list: (folder) => orElse(() => readdirSync(folder).sort(), []),
  read,
  write,
};
