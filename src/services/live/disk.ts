/** Reads sources through a cache, and tells when anything that was looked at has changed. */
import type { Files } from '../../host/files.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import { type ResolvedSources, resolveSources, sourceReader, type TextOverride } from '../../pipeline/files.js';
import { withReadFiles } from '../../pipeline/read-files.js';

/** Polling works on every file system, and also for a file that is missing, or that is saved by renaming another. */
export const POLL_INTERVAL_MS = 200;

interface Seen {
  readonly stamp: string;
  text?: string;
}

export class Disk {
  private seen = new Map<string, Seen>();
  private earlier = new Map<string, Seen>();
  /** Tests for what has no stamp of its own. */
  private probes: (() => boolean)[] = [];

  constructor(
    readonly files: Files,
    private readonly library?: string,
  ) {}

  /** Nothing was looked at, so nothing can change. */
  get isIdle(): boolean {
    return this.seen.size === 0;
  }

  get hasChanged(): boolean {
    return (
      [...this.seen].some(([path, { stamp }]) => this.stampOf(path) !== stamp) || this.probes.some((probe) => probe())
    );
  }

  /** Forgets what was looked at. Files that did not change are not read again. */
  startOver(): void {
    [this.earlier, this.seen, this.probes] = [this.seen, new Map(), []];
  }

  /** To be called before `path` is read, so that no later change is missed. */
  watch(path: string): Seen {
    let seen = this.seen.get(path);
    if (!seen) {
      const [stamp, earlier] = [this.stampOf(path), this.earlier.get(path)];
      this.seen.set(path, (seen = earlier?.stamp === stamp ? earlier : { stamp }));
    }
    return seen;
  }

  /** Returns what `look` finds in `folder`. Only a change to that counts, since other files come and go there. */
  watchFolder(folder: string, look: () => readonly string[]): readonly string[] {
    let stamp = this.stampOf(folder);
    const found = look();
    let hasChanged = false;
    this.probes.push(() => {
      if (stamp !== (stamp = this.stampOf(folder))) hasChanged ||= look().join('\0') !== found.join('\0');
      return hasChanged;
    });
    return found;
  }

  /** As `resolveSources`, with the files that the sources read. */
  read(paths: readonly string[], override?: TextOverride): ResolvedSources {
    const { dirname, resolve } = this.files.paths;
    const fromDisk = new Map<string, Seen>();
    const resolved = resolveSources(this.files, paths, (path) => {
      const text = override?.(path);
      if (text === undefined) fromDisk.set(path, this.watch(path));
      return text ?? fromDisk.get(path)!.text;
    });
    for (const { path, text } of [...resolved.sources, ...resolved.configs]) {
      const seen = fromDisk.get(resolve(path));
      if (seen) seen.text = text;
    }
    // What is missing may appear under another name than the one that was tried.
    if (resolved.diagnostics.length > 0) {
      for (const path of paths) this.watch(resolve(path, 'sources.cfg'));
      for (const { path } of resolved.configs)
        this.watchFolder(dirname(path), () =>
          resolveSources(this.files, paths, override).diagnostics.map(({ message }) => message),
        );
    }
    return { ...resolved, sources: this.withReadFiles(resolved.sources, override) };
  }

  /** It also watches for the files that are missing, and for those that would take the place of the library's. */
  withReadFiles(listed: readonly Source[], override?: TextOverride): readonly Source[] {
    const { files } = this;
    const { dirname, resolve } = files.paths;
    const reader = sourceReader(files, this.library);
    return withReadFiles(listed, {
      ...reader,
      locate: (written, from) => {
        this.watch(resolve(dirname(from), written));
        return reader.locate(written, from);
      },
      read: (path) => {
        const unsaved = override?.(resolve(path));
        if (unsaved !== undefined) return new Source(path, unsaved);
        const seen = this.watch(resolve(path));
        // A pipe could keep this thread waiting.
        if (files.status(path)?.kind === 'stream') throw new Problem('input/not-text', `${path} is a pipe`);
        return new Source(path, (seen.text ??= reader.read(path).text));
      },
    });
  }

  private stampOf(path: string): string {
    return this.files.status(path)?.stamp ?? 'unreadable';
  }
}
