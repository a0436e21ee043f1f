/** The files of a project, as a link and the browser's storage hold them. */

export interface ProjectFile {
  readonly name: string;
  readonly text: string;
}

export interface SavedProject {
  readonly files: readonly ProjectFile[];
  /** The name of the file in the editor. */
  readonly open: string;
}

/** A project has no folders. */
export function isFileName(name: unknown): name is string {
  return typeof name === 'string' && /^[^/\p{Cc}]+$/u.test(name) && name !== '.' && name !== '..';
}

/** Undefined if `json` is no project. Line ends become those of the editor, so that offsets agree. */
export function parseProject(json: string): SavedProject | undefined {
  try {
    const { files, open } = JSON.parse(json) as SavedProject;
    const names = files.map(({ name }) => name);
    if (!names.every(isFileName) || new Set(names).size < names.length || !names.includes(open)) return undefined;
    return { files: files.map(({ name, text }) => ({ name, text: text.replace(/\r\n?/g, '\n') })), open };
  } catch {
    return undefined;
  }
}
