/** From the paths that a user names to the sources of a development, in order. */
import type { SourceReader } from '../extensions/modules/reading.js';
import { FileError, type Files } from '../host/files.js';
import type { Host } from '../host/host.js';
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

export function isConfigPath(path: string): boolean {
  return path.toLowerCase().endsWith('.cfg');
}

export function isBullPath(path: string): boolean {
  return path.toLowerCase().endsWith('.bull');
}

/**
 * Reads files, `.cfg` files and folders with a `sources.cfg`. No file is listed twice.
 * `asConfigs` takes `paths` for `.cfg` files, whatever their names.
 */
export function resolveSources(
  files: Files,
  paths: readonly string[],
  override?: TextOverride,
  asConfigs = false,
): ResolvedSources {
  const { dirname, isAbsolute, join, resolve } = files.paths;
  const sources: Source[] = [];
  const configs: Source[] = [];
  const diagnostics: Diagnostic[] = [];
  const seen = new Set<string>();

  function add(named: string, listedAt: Span | undefined): void {
    try {
      const path = files.status(named)?.kind === 'folder' ? configOfFolder(files, named) : named;
      const identity = files.identity(path);
      if (seen.has(identity)) return;
      seen.add(identity);
      const text = override?.(resolve(path));
      const source = text === undefined ? readSource(files, path) : new Source(path, text);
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
      const reading =
        readings.find(({ path }) => (files.status(locate(path))?.kind ?? 'folder') !== 'folder') ?? readings[0];
      add(locate(reading.path), config.span(reading));
    }
  }

  for (const path of paths) add(path, undefined);
  return { sources, configs, diagnostics };
}

/** How the path in a `%read` of the standard library starts. */
const LIBRARY_PREFIX = 'totalf/';

/** The files of `%read`. A path such as `totalf/map.elf` leads into the `library` folder, unless the reading file has it beside itself. */
export function sourceReader(files: Files, library?: string, override?: TextOverride): SourceReader {
  const { dirname, isAbsolute, join, resolve } = files.paths;
  return {
    locate(written, from) {
      const beside = isAbsolute(written) ? written : join(dirname(from), written);
      const isLibrary = library !== undefined && written.startsWith(LIBRARY_PREFIX) && !files.status(beside);
      return isLibrary ? join(library, written.slice(LIBRARY_PREFIX.length)) : beside;
    },
    identity: (path) => files.identity(path),
    read(path) {
      const text = override?.(resolve(path));
      return text === undefined ? readSource(files, path) : new Source(path, text);
    },
  };
}

export function isInLibrary({ files, library }: Pick<Host, 'files' | 'library'>, path: string): boolean {
  return library !== undefined && files.identity(path).startsWith(files.identity(library) + files.paths.separator);
}

/** Throws a `FileError`, or a problem whose message is the cause alone. */
export function readBytes(files: Files, path: string): Uint8Array {
  if (files.status(path)?.kind === 'device') throw new Problem('input/not-text', 'it is a device');
  const bytes = files.read(path, FILE_SIZE_LIMIT);
  if (bytes) return bytes;
  throw new Problem('limit/file-size', `it is larger than the limit of ${FILE_SIZE_LIMIT / 2 ** 20} MiB`);
}

/** Reads and decodes one file. Throws a problem that names the file and the cause. */
export function readSource(files: Files, path: string): Source {
  try {
    return new Source(path, decode(readBytes(files, path)));
  } catch (error) {
    if (error instanceof Problem) throw new Problem(error.code, `cannot read ${path}: ${error.message}`);
    if (!(error instanceof FileError)) throw error;
    const { basename, dirname, join } = files.paths;
    const similar = files.status(path) ? undefined : nearestName(basename(path), files.list(dirname(path)));
    const explanation = similar === undefined ? {} : { notes: [`Did you mean ${join(dirname(path), similar)}?`] };
    throw new Problem('input/unreadable', `cannot read ${path}: ${error.message}`, undefined, explanation);
  }
}

function configOfFolder(files: Files, folder: string): string {
  const path = files.paths.join(folder, 'sources.cfg');
  if (files.status(path)) return path;
  const others = files.list(folder).filter(isConfigPath);
  const note = others.length > 0 ? `Name one of its .cfg files: ${others.join(', ')}.` : 'Name its files, in order.';
  throw new Problem('input/unreadable', `the folder ${folder} has no sources.cfg`, undefined, { notes: [note] });
}
