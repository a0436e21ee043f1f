/** The command behind "Prove the missing cases". The search has a thread of its own, so checking goes on meanwhile. */
import { type Connection, MessageType } from 'vscode-languageserver';
import { nodeHost } from '../../host/node/host.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { deadlineIn, runTask } from '../../services/tasks/run-task.js';
import { type Editing, foreignArgument, OUTDATED_ACTION, type ProveArgument } from './editing.js';
import type { OpenDevelopment } from './open-development.js';
import type { Workspace } from './workspace.js';

const SEARCH_SECONDS = 120;

function isProveArgument(value: unknown): value is ProveArgument {
  const { uri, theorem, end } = (value ?? {}) as Partial<ProveArgument>;
  return typeof uri === 'string' && typeof theorem === 'string' && Number.isInteger(end);
}

/** With space in place of the declarations that ran into a limit, which would do so again. */
function withoutEndless({ path, text }: Source, development: OpenDevelopment): FileText {
  for (const { code, severity, span } of development.diagnostics.get(path) ?? []) {
    if (!span || severity !== 'error' || !code.startsWith('limit/')) continue;
    text = text.slice(0, span.start) + text.slice(span.start, span.end).replace(/[^\r\n]/g, ' ') + text.slice(span.end);
  }
  return { path, text };
}

function explanation(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .slice(0, 1)
    .flatMap(({ message, notes = [] }) => [message, ...notes])
    .join('\n');
}

export class Proving {
  private search: AbortController | undefined = undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly editing: Editing,
  ) {}

  /** Returns at once, since some editors stand still until a command is answered. */
  start(argument: unknown): void {
    if (!isProveArgument(argument)) throw foreignArgument();
    this.run(argument).catch((error: Error) => this.editing.tell(MessageType.Error, error.message));
  }

  /** One search runs at a time. It ends when the user cancels it, or when the text that it reads changes. */
  private async run({ uri, version, theorem, end }: ProveArgument): Promise<void> {
    const located = this.workspace.locate(uri);
    if (!located || located.document.version !== version) {
      return this.editing.tell(MessageType.Warning, OUTDATED_ACTION);
    }
    const { development, file } = located;
    const files = development.sources.slice(0, file + 1).map((source) => withoutEndless(source, development));
    files[file] = { path: files[file].path, text: files[file].text.slice(0, end) };

    this.search?.abort();
    const search = (this.search = new AbortController());
    const changed = development.whenChanged(file, end, search.signal);
    const progress = await this.connection.window.createWorkDoneProgress();
    progress.begin(`totalf: proving ${theorem}`, undefined, undefined, true);
    progress.token.onCancellationRequested(() => search.abort());
    const signal = AbortSignal.any([search.signal, changed]);
    try {
      const request = { files, theorem, unsafe: development.home.unsafe };
      const { result, diagnostics } = await runTask('proveText', request, {
        host: nodeHost,
        signal,
        deadline: deadlineIn(SEARCH_SECONDS),
      });
      if (result?.edit) {
        const applied = await this.editing.apply(`Prove ${theorem}`, [{ span: result.edit, text: result.edit.text }]);
        if (!applied)
          return this.editing.tell(MessageType.Warning, `the editor did not insert these clauses:\n${result.text}`);
      }
      if (!result?.proved) this.editing.tell(MessageType.Warning, explanation(result?.diagnostics ?? diagnostics));
    } catch (error) {
      if (error !== signal.reason) throw error;
      if (changed.aborted)
        this.editing.tell(MessageType.Info, `the search for a proof of ${theorem} ended, since the text changed`);
    } finally {
      search.abort();
      progress.done();
    }
  }
}
