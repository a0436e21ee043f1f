/** The report's data by file and by theorem. Rules and sources are unpacked when they are first needed. */
import type { Page } from './model.js';
import { RuleDrawer } from './rules.js';
import { SourceText } from './source.js';
import { unpack } from './unpack.js';

export interface ListedFile {
  readonly path: string;
  /** Without the folder that all share. */
  readonly name: string;
  /** Positions in `Page.theorems`, without the generated lemmas. */
  readonly theorems: readonly number[];
}

/** The standard library may lie anywhere, and is named as a `%read` names it. */
function shortNames(files: Page['files']): string[] {
  const paths = files.filter(({ inLibrary }) => !inLibrary).map(({ path }) => path);
  let folder = paths[0]?.replace(/[^\\/]*$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^\\/]*[\\/]$/, '');
  return files.map(({ path, inLibrary }) =>
    inLibrary ? path.replace(/^.*[\\/]/, 'totalf/') : path.slice(folder.length),
  );
}

export class Contents {
  readonly files: readonly ListedFile[];
  /** The theorems of the source. */
  readonly written: readonly number[];
  /** For each theorem, the lemmas that the prover generated for it. */
  readonly generated: readonly number[][];
  private readonly fileNumbers: ReadonlyMap<string, number>;
  private readonly drawers: Promise<RuleDrawer>[] = [];
  private readonly texts: Promise<SourceText>[] = [];

  constructor(readonly page: Page) {
    const names = shortNames(page.files);
    const files = page.files.map(({ path }, index) => ({ path, name: names[index], theorems: [] as number[] }));
    this.files = files;
    this.fileNumbers = new Map(files.map(({ path }, index) => [path, index]));
    this.generated = page.theorems.map(() => []);
    page.theorems.forEach(({ file, generatedFor }, index) => {
      (generatedFor === undefined ? files[this.fileNumber(file)].theorems : this.generated[generatedFor]).push(index);
    });
    this.written = [...page.theorems.keys()].filter((index) => page.theorems[index].generatedFor === undefined);
  }

  fileNumber(path: string): number {
    return this.fileNumbers.get(path)!;
  }

  /** What a theorem and its generated lemmas use, with every generated lemma replaced by its theorem. */
  foldedUses(index: number): number[] {
    const { theorems } = this.page;
    const used = [index, ...this.generated[index]].flatMap((member) => theorems[member].uses);
    return [...new Set(used.map((lemma) => theorems[lemma].generatedFor ?? lemma))].filter((lemma) => lemma !== index);
  }

  sourceLink(path: string, line: number): string | undefined {
    return this.fileNumbers.has(path) ? `#source-${this.fileNumber(path)}-${line}` : undefined;
  }

  rules(book: number): Promise<RuleDrawer> {
    return (this.drawers[book] ??= unpack(this.page.rulebooks[book]).then(
      (rulebook) =>
        new RuleDrawer(rulebook, {
          toEntry: ({ symbol }) => `#rules-${book}-${symbol}`,
          toSource: (path, line) => this.sourceLink(path, line),
        }),
    ));
  }

  source(file: number): Promise<SourceText> {
    return (this.texts[file] ??= unpack(this.page.files[file].text).then((text) => new SourceText(text)));
  }
}
