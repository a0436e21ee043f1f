/** What the user has typed, in the browser's storage. Each example and each link has a draft of its own. */
import { parseProject, type SavedProject } from './project-files.js';

/** The number is the format's version. */
const DRAFT = 'totalf/1/draft/';
const LAST = 'totalf/1/last';

/** A browser may refuse storage, or have no room. */
function attempt<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const drafts = {
  ids: (): string[] =>
    (attempt(Object.keys) ?? []).filter((key) => key.startsWith(DRAFT)).map((key) => key.slice(DRAFT.length)),

  read: (id: string): SavedProject | undefined => attempt((storage) => parseProject(storage.getItem(DRAFT + id) ?? '')),

  /** Returns whether it was kept. */
  write: (id: string, project: SavedProject): boolean =>
    attempt((storage) => (storage.setItem(DRAFT + id, JSON.stringify(project)), true)) ?? false,

  remove: (id: string): void => attempt((storage) => storage.removeItem(DRAFT + id)),

  lastOpened: (): string | undefined => attempt((storage) => storage.getItem(LAST)) ?? undefined,

  noteOpened: (id: string): void => attempt((storage) => storage.setItem(LAST, id)),

  /** `listener` hears which draft another tab has changed. */
  onChange(listener: (id: string) => void): void {
    addEventListener('storage', ({ key }) => key?.startsWith(DRAFT) && listener(key.slice(DRAFT.length)));
  },
};
