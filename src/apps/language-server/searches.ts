/** The commands that search for a proof or a counterexample, in a thread of their own: checking goes on meanwhile. */
import { type Connection, MessageType } from 'vscode-languageserver';
import { nodeHost } from '../../host/node/host.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { textsUpTo, withoutEndless } from '../../services/editor/search-texts.js';
import type { ProveTextRequest } from '../../services/tasks/prove-text.js';
import type { RefuteTextRequest } from '../../services/tasks/refute-text.js';
import { deadlineIn, runTask, type TaskOptions } from '../../services/tasks/run-task.js';
import { type Editing, foreignArgument, OUTDATED_ACTION, type SearchArgument } from './editing.js';
import type { Workspace } from './workspace.js';

const SEARCH_SECONDS = 120;

const WORDING = {
  proof: { doing: 'proving', sought: 'a proof of' },
  counterexample: { doing: 'looking for a counterexample to', sought: 'a counterexample to' },
} as const;

type Sought = keyof typeof WORDING;

const MESSAGE_TYPES = { error: MessageType.Error, warning: MessageType.Warning, note: MessageType.Info } as const;

function isSearchArgument(value: unknown): value is SearchArgument {
  const { uri, theorem, end } = (value ?? {}) as Partial<SearchArgument>;
  return typeof uri === 'string' && typeof theorem === 'string' && Number.isInteger(end);
}

function explanation(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .slice(0, 1)
    .flatMap(({ message, notes = [] }) => [message, ...notes])
    .join('\n');
}

export class Searches {
  private search: AbortController | undefined = undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly editing: Editing,
  ) {}

  /** Returns at once, since some editors stand still until a command is answered. */
  start(sought: Sought, argument: unknown): void {
    if (!isSearchArgument(argument)) throw foreignArgument();
    this.run(sought, argument).catch((error: Error) => this.editing.tell(MessageType.Error, error.message));
  }

  /** One search runs at a time. It ends when the user cancels it, or when the text that it reads changes. */
  private async run(sought: Sought, { uri, version, theorem, end, readsAll }: SearchArgument): Promise<void> {
    const located = this.workspace.locate(uri);
    if (!located || located.document.version !== version) {
      return this.editing.tell(MessageType.Warning, OUTDATED_ACTION);
    }
    const { development, file } = located;
    const { sources } = development;
    const [last, length] = readsAll ? [sources.length - 1, sources.at(-1)!.text.length] : [file, end];
    const texts = sources.map((source) => withoutEndless(source, development.diagnostics.get(source.path) ?? []));
    const files = textsUpTo(texts, last, length);

    this.search?.abort();
    const search = (this.search = new AbortController());
    const changed = development.whenChanged(last, length, search.signal);
    const progress = await this.connection.window.createWorkDoneProgress();
    progress.begin(`totalf: ${WORDING[sought].doing} ${theorem}`, undefined, undefined, true);
    progress.token.onCancellationRequested(() => search.abort());
    const signal = AbortSignal.any([search.signal, changed]);
    try {
      const request = { files, file, theorem, unsafe: development.home.unsafe };
      const options = { host: nodeHost, signal, deadline: deadlineIn(SEARCH_SECONDS) };
      await (sought === 'proof' ? this.prove(request, options) : this.refute({ ...request, end }, options));
    } catch (error) {
      if (error !== signal.reason) throw error;
      const ending = `the search for ${WORDING[sought].sought} ${theorem} ended, since the text changed`;
      if (changed.aborted) this.editing.tell(MessageType.Info, ending);
    } finally {
      search.abort();
      progress.done();
    }
  }

  private async prove(request: ProveTextRequest, options: TaskOptions): Promise<void> {
    const { result, diagnostics } = await runTask('proveText', request, options);
    if (result && result.edits.length > 0) {
      const edits = result.edits.map((edit) => ({ span: edit, text: edit.text }));
      if (!(await this.editing.apply(`Prove ${request.theorem}`, edits)))
        return this.editing.tell(MessageType.Warning, `the editor did not insert these clauses:\n${result.text}`);
    }
    if (!result?.proved) this.editing.tell(MessageType.Warning, explanation(result?.diagnostics ?? diagnostics));
  }

  private async refute(request: RefuteTextRequest, options: TaskOptions): Promise<void> {
    const { result, diagnostics } = await runTask('refuteText', request, options);
    const told = result ?? diagnostics;
    this.editing.tell(MESSAGE_TYPES[told[0].severity], explanation(told));
  }
}
