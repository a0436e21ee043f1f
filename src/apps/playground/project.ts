/** The files that the user works on. They are the host's working folder. */
import type { MemoryFiles } from '../../host/browser/files.js';
import { WORKING_FOLDER } from '../../host/browser/paths.js';
import { isConfigPath, resolveSources } from '../../pipeline/files.js';
import type { SavedProject } from './project-files.js';

export class Project {
  private readonly texts = new Map<string, string>();
  open: string;

  constructor(
    private readonly files: MemoryFiles,
    readonly id: string,
    saved: SavedProject,
  ) {
    files.remove(WORKING_FOLDER);
    for (const { name, text } of saved.files) this.write(name, text);
    this.open = saved.open;
  }

  get names(): string[] {
    return [...this.texts.keys()];
  }

  get saved(): SavedProject {
    return { files: Array.from(this.texts, ([name, text]) => ({ name, text })), open: this.open };
  }

  /** What to check: the first `.cfg` file that lists the open file, or else that file. */
  get entry(): string {
    const lists = (config: string): boolean =>
      resolveSources(this.files, [config]).sources.some(({ path }) => this.nameOf(path) === this.open);
    return this.names.filter(isConfigPath).find(lists) ?? this.open;
  }

  /** For a file of the standard library, a path that is none of `names`. */
  nameOf(path: string): string {
    return this.files.paths.relative(WORKING_FOLDER, path);
  }

  /** Undefined for a file that is not the project's. */
  textOf(path: string): string | undefined {
    return this.texts.get(this.nameOf(path));
  }

  write(name: string, text: string): void {
    this.texts.set(name, text);
    this.files.write(name, text);
  }

  /** Assumes that it is not the only file. */
  remove(name: string): void {
    this.texts.delete(name);
    this.files.remove(name);
    if (this.open === name) this.open = this.names[0];
  }
}
