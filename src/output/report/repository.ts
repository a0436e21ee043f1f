/** Paths as GitHub reads them: from the root of the repository, and with no symbolic link. */
import type { Files } from '../../host/files.js';

export class Repository {
  readonly root: string;

  /** `subject` is the file that the run is about. `workspace` is the folder that GitHub Actions checks out into. */
  constructor(
    readonly files: Files,
    readonly subject: string,
    workspace?: string,
  ) {
    const here = files.identity('.');
    const limit = workspace ? files.identity(workspace) : undefined;
    this.root =
      this.checkoutAround(here, limit) ??
      this.checkoutAround(files.paths.dirname(files.identity(subject)), limit) ??
      this.foldersAround(here).find((folder) => folder === limit) ??
      here;
  }

  /** With `/` between its parts. It starts with `..`, or is absolute, if the file lies outside. */
  pathOf(file: string): string {
    const { paths } = this.files;
    return paths.relative(this.root, this.files.identity(file)).replaceAll(paths.separator, '/');
  }

  /** The nearest; but within the workspace the outermost, since those inside it are its submodules. */
  private checkoutAround(start: string, workspace: string | undefined): string | undefined {
    const folders = this.foldersAround(start);
    const inWorkspace = folders.slice(0, folders.findIndex((folder) => folder === workspace) + 1);
    const isCheckout = (folder: string): boolean => !!this.files.status(this.files.paths.join(folder, '.git'));
    return inWorkspace.length > 0 ? inWorkspace.findLast(isCheckout) : folders.find(isCheckout);
  }

  private foldersAround(folder: string): string[] {
    const parent = this.files.paths.dirname(folder);
    return parent === folder ? [folder] : [folder, ...this.foldersAround(parent)];
  }
}
