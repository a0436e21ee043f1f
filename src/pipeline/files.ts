/** From the paths that a user names to the sources of a development, in order. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { type Diagnostic, Problem } from '../language/diagnostics/problem.js';
import { Source, type Span } from '../language/diagnostics/source.js';
import { nearestName } from '../language/diagnostics/spelling.js';
import { parseConfig } from '../language/syntax/config-file.js';
import { decode } from '../language/syntax/decode.js';

export const FILE_SIZE_LIMIT = 256 * 1024 * 1024;

export interface ResolvedSources {
  readonly sources: readonly Source[];
  /** The `.cfg` files that were read. */
  readonly configs: readonly Source[];
  /** If there are any, `sources` is incomplete. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The text to use in place of the file at an absolute path, such as an editor's unsaved text. */
export type TextOverride = (absolutePath: string) => string | undefined;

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

export function isConfigPath(path: string): boolean {
  return path.toLowerCase().endsWith('.cfg');
}

/**
 * Reads files, `.cfg` files and folders with a `sources.cfg`. No file is listed twice.
 * `asConfigs` takes `paths` for `.cfg` files, whatever their names.
 */
export function resolveSources(paths: readonly string[], override?: TextOverride, asConfigs = false): ResolvedSources {
  const sources: Source[] = [];
  const configs: Source[] = [];
  const diagnostics: Diagnostic[] = [];
  const seen = new Set<string>();

  function add(named: string, listedAt: Span | undefined): void {
    try {
      const path = isFolder(named) ? configOfFolder(named) : named;
      const identity = identityOf(path);
      if (seen.has(identity)) return;
      seen.add(identity);
      const text = override?.(resolve(path));
      const source = text === undefined ? readSource(path) : new Source(path, text);
      if (isConfigPath(path) || (asConfigs && !listedAt)) addListed(source);
      else sources.push(source);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      diagnostics.push(error.toDiagnostic(listedAt));
    }
  }

  function addListed(config: Source): void {
    configs.push(config);
    const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(config.path), path));
    for (const readings of parseConfig(config.text)) {
      const reading = readings.find(({ path }) => existsSync(locate(path)) && !isFolder(locate(path))) ?? readings[0];
      add(locate(reading.path), config.span(reading));
    }
  }

  for (const path of paths) add(path, undefined);
  return { sources, configs, diagnostics };
}

/** Reads and decodes one file. Throws a problem that names the file and the cause. */
export function readSource(path: string): Source {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice() || status.isBlockDevice()) throw new Problem('input/not-text', 'it is a device');
    if (status.size > FILE_SIZE_LIMIT) {
      throw new Problem('limit/file-size', `it is larger than the limit of ${FILE_SIZE_LIMIT / 2 ** 20} MiB`);
    }
    return new Source(path, decode(readFileSync(path)));
  } catch (error) {
    if (error instanceof Problem) throw new Problem(error.code, `cannot read ${path}: ${error.message}`);
    const similar = existsSync(path) ? undefined : nearestName(basename(path), filesIn(dirname(path)));
    const explanation = similar === undefined ? {} : { notes: [`Did you mean ${join(dirname(path), similar)}?`] };
    throw new Problem('input/unreadable', `cannot read ${path}: ${describeFileError(error)}`, undefined, explanation);
  }
}

function configOfFolder(folder: string): string {
  const path = join(folder, 'sources.cfg');
  if (existsSync(path)) return path;
  const others = filesIn(folder).filter(isConfigPath);
  const note = others.length > 0 ? `Name one of its .cfg files: ${others.join(', ')}.` : 'Name its files, in order.';
  throw new Problem('input/unreadable', `the folder ${folder} has no sources.cfg`, undefined, { notes: [note] });
}

function orElse<Result>(attempt: () => Result, fallback: Result): Result {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

function isFolder(path: string): boolean {
  return orElse(() => statSync(path).isDirectory(), false);
}

/** The same for all paths that lead to one file. */
export function identityOf(path: string): string {
  return orElse(() => realpathSync.native(path), resolve(path));
}

function filesIn(folder: string): string[] {
  return orElse(() => readdirSync(folder).sort(), []);
}
