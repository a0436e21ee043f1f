/** Finds the development that a file belongs to. */
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Diagnostic, problemsOf } from '../../language/diagnostics/problem.js';
import { Project, PROJECT_FILE } from '../../services/gate/project.js';
import type { Disk } from '../../services/live/disk.js';
import { isConfigPath, resolveSources, type TextOverride } from '../../pipeline/files.js';
import { nodeFiles } from '../../host/node/files.js';
import type { Trust } from '../../pipeline/trust.js';

/** What `verify` would be given. */
export interface Home {
  readonly paths: readonly string[];
  readonly unsafe: Trust;
}

function listingsIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() || entry.isSymbolicLink())
      .map(({ name }) => name)
      .filter((name) => name === PROJECT_FILE || isConfigPath(name))
      .sort(
        (left, right) => Number(right === 'sources.cfg') - Number(left === 'sources.cfg') || (left < right ? -1 : 1),
      )
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}

/** It reads each folder and listing once, so use a new one after any change. */
export class HomeFinder {
  /** What is wrong with the `totalf.json` files that were looked at. */
  readonly problems: Diagnostic[] = [];

  private readonly listings = remembering((folder: string) => this.disk.watchFolder(folder, () => listingsIn(folder)));

  private readonly homes = remembering((listing: string): readonly Home[] => {
    if (isConfigPath(listing)) return [{ paths: [listing], unsafe: this.unsafe }];
    this.disk.watch(listing);
    try {
      return new Project(nodeFiles, listing).developments.map(({ paths, unsafe }) => ({ paths, unsafe }));
    } catch (error) {
      this.problems.push(...problemsOf(error).map((problem) => problem.toDiagnostic()));
      return [];
    }
  });

  /** Only `.cfg` files are read. */
  private readonly members = remembering(({ paths }: Home) => {
    const { sources, configs } = resolveSources(nodeFiles, paths, (path) => {
      if (!isConfigPath(path)) return '';
      this.disk.watch(path);
      return this.override(path);
    });
    return new Set([...sources, ...configs].map(({ path }) => nodeFiles.identity(path)));
  });

  private readonly readFiles = remembering(
    ({ paths }: Home) =>
      new Set(this.disk.read(paths, this.override).sources.map(({ path }) => nodeFiles.identity(path))),
  );

  constructor(
    private readonly disk: Disk,
    private readonly override: TextOverride,
    private readonly unsafe: boolean,
  ) {}

  /**
   * Looks in the file's folder and above: first in each `totalf.json`, then in each `.cfg` file, the nearest first.
   * If none lists the file, it looks again for one that reads it.
   */
  find(path: string): Home | undefined {
    const listings: string[] = [];
    for (let [folder, inner] = [dirname(path), path]; folder !== inner; [folder, inner] = [dirname(folder), folder]) {
      listings.push(...this.listings(folder));
    }
    const identity = nodeFiles.identity(path);
    for (const filesOf of [this.members, this.readFiles]) {
      for (const listing of [...listings.filter((one) => !isConfigPath(one)), ...listings.filter(isConfigPath)]) {
        const home = this.homes(listing).find((one) => filesOf(one).has(identity));
        if (home) return isConfigPath(listing) ? this.outermost(listing, listings) : home;
      }
    }
    return undefined;
  }

  /** A `.cfg` file that one in a folder above it lists is a part, and may need what comes before it there. */
  private outermost(config: string, listings: readonly string[]): Home {
    const whole = listings.find(
      (other) =>
        isConfigPath(other) &&
        dirname(other).length < dirname(config).length &&
        this.lists(this.homes(other)[0], nodeFiles.identity(config)),
    );
    return whole === undefined ? this.homes(config)[0] : this.outermost(whole, listings);
  }

  lists(home: Home, identity: string): boolean {
    return this.members(home).has(identity);
  }
}
