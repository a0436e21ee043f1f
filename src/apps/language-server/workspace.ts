/** Keeps a development open for each open document, and says which one speaks for each file. */
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { nodeHost } from '../../host/node/host.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import { pathsReadBy } from '../../pipeline/read-files.js';
import { Disk, POLL_INTERVAL_MS } from '../../services/live/disk.js';
import { SharedThread } from '../../services/live/shared-thread.js';
import type { ResolvedSources, TextOverride } from '../../pipeline/files.js';
import { type Home, HomeFinder } from './homes.js';
import { type Listener, OpenDevelopment } from './open-development.js';
import { nodeFiles } from '../../host/node/files.js';

export interface WorkspaceSettings {
  readonly unsafe: boolean;
  readonly seconds: number;
}

export interface WorkspaceListener extends Pick<Listener, 'onProgress' | 'onCertified'> {
  publish(uri: string, version: number | undefined, diagnostics: readonly Diagnostic[]): void;
}

interface OpenDocument {
  readonly document: TextDocument;
  /** Undefined for a document that is no file. Its URI then serves as its path. */
  readonly path: string | undefined;
}

/** A file of a development, under the path that the development knows it by. */
interface Member {
  readonly development: OpenDevelopment;
  readonly path: string;
}

export interface Located {
  readonly development: OpenDevelopment;
  readonly file: number;
  readonly document: TextDocument;
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

function keyOf({ paths, unsafe }: Home): string {
  return JSON.stringify([paths, unsafe]);
}

/** Files are told apart by identity, since a `.cfg` file and the editor may reach one file by different links. */
export class Workspace {
  developments = new Map<string, OpenDevelopment>();
  private readonly disk = new Disk(nodeFiles, nodeHost.library);
  private readonly thread = new SharedThread(nodeHost);
  private readonly byUri = new Map<string, OpenDocument>();
  private byIdentity = new Map<string, OpenDocument>();
  private identities = new Map<string, string>();
  /** By identity. The first is the one whose diagnostics are shown. */
  private members = new Map<string, Member[]>();
  private projectProblems: readonly Diagnostic[] = [];
  /** By identity, the URI of each file that is open or has diagnostics. */
  private readonly published = new Map<string, string>();
  private readonly poll = setInterval(() => this.disk.hasChanged && this.reorganise(), POLL_INTERVAL_MS);

  constructor(
    private readonly settings: WorkspaceSettings,
    private readonly listener: WorkspaceListener,
  ) {}

  /** A document was opened or edited. */
  change(document: TextDocument): void {
    const known = this.byUri.get(document.uri);
    if (known?.document !== document) this.byUri.set(document.uri, { document, path: pathOf(document.uri) });
    const members = known?.document === document ? this.membersOf(known) : [];
    const text = document.getText();
    const reads = pathsReadBy(new Source(document.uri, text)).join('\n');
    const keepsFiles = ({ development, path }: Member): boolean => {
      const source = development.sources.find((one) => one.path === path);
      return source !== undefined && pathsReadBy(source).join('\n') === reads;
    };
    if (members.length === 0 || !members.every(keepsFiles)) return this.reorganise();
    for (const { development, path } of members) development.edit(path, text);
  }

  close({ uri }: TextDocument): void {
    this.byUri.delete(uri);
    this.reorganise();
  }

  shutDown(): void {
    clearInterval(this.poll);
    for (const development of this.developments.values()) development.close();
    this.developments.clear();
    this.members.clear();
  }

  /** Undefined unless the document is open and being checked. */
  locate(uri: string): Located | undefined {
    const open = this.byUri.get(uri);
    const member = open && this.membersOf(open).at(0);
    const file = member?.development.sources.findIndex(({ path }) => path === member.path) ?? -1;
    return file < 0 ? undefined : { development: member!.development, file, document: open!.document };
  }

  documentAt(path: string): TextDocument | undefined {
    return this.byIdentity.get(this.identityOf(path))?.document;
  }

  /** Null, as in the protocol, for a document that is not open. */
  versionOf(uri: string): number | null {
    return this.byUri.get(uri)?.document.version ?? null;
  }

  uriOf(path: string): string {
    return this.documentAt(path)?.uri ?? pathToFileURL(path).href;
  }

  private identityOf(path: string): string {
    if (!this.identities.has(path)) this.identities.set(path, this.byUri.has(path) ? path : nodeFiles.identity(path));
    return this.identities.get(path)!;
  }

  private membersOf({ document, path }: OpenDocument): Member[] {
    return this.members.get(this.identityOf(path ?? document.uri)) ?? [];
  }

  /** Finds each document's development anew, and reads what changed on the disk. */
  private reorganise(): void {
    this.disk.startOver();
    this.identities = new Map();
    const documents = [...this.byUri.values()];
    this.byIdentity = new Map(documents.map((open) => [this.identityOf(open.path ?? open.document.uri), open]));
    const override = (path: string): string | undefined => this.documentAt(path)?.getText();
    const homes = this.findHomes(new HomeFinder(this.disk, override, this.settings.unsafe), override);

    const earlier = this.developments;
    const contents = new Map<OpenDevelopment, ResolvedSources>();
    this.developments = new Map();
    this.members = new Map();
    for (const home of homes.values()) {
      if (this.developments.has(keyOf(home))) continue;
      const development = earlier.get(keyOf(home)) ?? this.open(home);
      this.developments.set(keyOf(home), development);
      const content = this.contentOf(home, override);
      contents.set(development, content);
      for (const source of [...content.sources, ...content.configs]) {
        const identity = this.identityOf(source.path);
        const open = this.byIdentity.get(identity);
        const isHome = open !== undefined && keyOf(homes.get(open)!) === keyOf(home);
        const others = this.members.get(identity) ?? [];
        const isFirst = isHome && others[0]?.development !== development;
        this.members.set(
          identity,
          others.toSpliced(isFirst ? 0 : others.length, 0, { development, path: source.path }),
        );
      }
    }
    for (const [key, development] of earlier) if (!this.developments.has(key)) development.close();
    for (const [development, content] of contents) development.load(content);
    const faulty = this.projectProblems.flatMap(({ span }) => (span ? this.identityOf(span.source.path) : []));
    for (const identity of new Set([...this.published.keys(), ...this.members.keys(), ...faulty]))
      this.publish(identity);
  }

  private contentOf({ paths }: Home, override: TextOverride): ResolvedSources {
    const unsaved = this.byUri.get(paths[0]);
    if (!unsaved || unsaved.path !== undefined) return this.disk.read(paths, override);
    const source = new Source(paths[0], unsaved.document.getText());
    return { sources: this.disk.withReadFiles([source], override), configs: [], diagnostics: [] };
  }

  /**
   * A file that nothing above it lists or reads may still be a part of another document's development.
   * Of documents that stand alone and read each other, the one that was opened first is the development.
   */
  private findHomes(finder: HomeFinder, override: TextOverride): Map<OpenDocument, Home> {
    const documents = [...this.byUri.values()];
    const found = documents.map(({ path }) => (path === undefined ? undefined : finder.find(path)));
    this.projectProblems = finder.problems;
    const identities = documents.map(({ document, path }) => this.identityOf(path ?? document.uri));
    const listed = identities.map(
      (identity, i) => found[i] ?? found.find((home) => home && finder.lists(home, identity)),
    );
    const homes = documents.map(
      ({ document, path }, i): Home => listed[i] ?? { paths: [path ?? document.uri], unsafe: this.settings.unsafe },
    );
    const read = new Map<string, ReadonlySet<string>>();
    const reads = (reader: number, other: number): boolean => {
      const key = keyOf(homes[reader]);
      if (!read.has(key))
        read.set(
          key,
          new Set(this.contentOf(homes[reader], override).sources.map(({ path }) => this.identityOf(path))),
        );
      return read.get(key)!.has(identities[other]);
    };
    const holds = (reader: number, other: number): boolean =>
      reader !== other &&
      reads(reader, other) &&
      (listed[reader] !== undefined || reader < other || !reads(other, reader));
    const numbers = [...documents.keys()];
    const roots = numbers.filter((i) => listed[i] ?? !numbers.some((reader) => holds(reader, i)));
    return new Map(
      documents.map((open, i) => [open, homes[roots.includes(i) ? i : (roots.find((root) => holds(root, i)) ?? i)]]),
    );
  }

  private open(home: Home): OpenDevelopment {
    return new OpenDevelopment(home, this.thread, this.settings.seconds, {
      onProgress: this.listener.onProgress,
      onCertified: this.listener.onCertified,
      onDiagnostics: (development, path) => {
        const identity = this.identityOf(path);
        if (this.members.get(identity)?.[0].development === development) this.publish(identity);
      },
    });
  }

  private publish(identity: string): void {
    const member = this.members.get(identity)?.[0];
    const diagnostics = member
      ? member.development.diagnostics.get(member.path)
      : this.projectProblems.filter(({ span }) => span && this.identityOf(span.source.path) === identity);
    // While its check is under way, what the editor shows stays.
    if (!diagnostics) return;
    const document = this.byIdentity.get(identity)?.document;
    const uri = document?.uri ?? (diagnostics.length > 0 ? this.uriOf(diagnostics[0].span!.source.path) : undefined);
    const shownAt = this.published.get(identity);
    if (shownAt !== undefined && shownAt !== uri) this.listener.publish(shownAt, undefined, []);
    if (uri === undefined) return void this.published.delete(identity);
    this.published.set(identity, uri);
    this.listener.publish(uri, document?.version, diagnostics);
  }
}
