/** The language server. This thread only routes messages: all checking happens in the workers of the sessions. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type ClientCapabilities,
  CodeActionKind,
  type Connection,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { HIGHLIGHTS } from '../../services/editor/vocabulary.js';
import type { AnswerOf, ArgumentOf, QuestionName } from '../../services/live/questions.js';
import { Outdated } from '../../services/live/session.js';
import { VERSION } from '../../version.js';
import { EDIT_COMMAND, Editing, PROVE_COMMAND, REFUTE_COMMAND } from './editing.js';
import { Lifecycle } from './lifecycle.js';
import { Progress } from './progress.js';
import { Searches } from './searches.js';
import { Translation } from './translation.js';
import { Workspace, type WorkspaceSettings } from './workspace.js';

function capabilitiesFor(client: ClientCapabilities): ServerCapabilities {
  const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite];
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    hoverProvider: true,
    inlayHintProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    completionProvider: { triggerCharacters: ['/'] },
    semanticTokensProvider: { legend: { tokenTypes: [...HIGHLIGHTS], tokenModifiers: ['declaration'] }, full: true },
    codeActionProvider: client.textDocument?.codeAction?.codeActionLiteralSupport ? { codeActionKinds } : true,
    executeCommandProvider: { commands: [PROVE_COMMAND, REFUTE_COMMAND, EDIT_COMMAND] },
  };
}

/** The process ends when the client says so, or closes the input. */
export function serve(settings: WorkspaceSettings): Promise<never> {
  const lifecycle = new Lifecycle();
  const connection = createConnection(process.stdin, process.stdout, { messageStrategy: lifecycle });
  lifecycle.answerRefusals(connection);
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize(({ capabilities = {} }) => {
    new Server(connection, settings, capabilities).listen(documents);
    lifecycle.start();
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: 'totalf', version: VERSION } };
  });
  documents.listen(connection);
  connection.listen();
  return new Promise(() => undefined);
}

async function unlessOutdated<Answer>(answer: Promise<Answer>): Promise<Answer> {
  try {
    return await answer;
  } catch (error) {
    throw error instanceof Outdated
      ? new ResponseError(LSPErrorCodes.ContentModified, 'the text changed before the answer was ready')
      : new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
  }
}

class Server {
  private readonly workspace: Workspace;
  private readonly translation: Translation;
  /** By URI, what was last published, so that nothing is sent twice. */
  private readonly published = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    settings: WorkspaceSettings,
    private readonly client: ClientCapabilities,
  ) {
    const progress = new Progress(connection);
    const refresh = (feature: 'semanticTokens' | 'inlayHint'): void => {
      if (client.workspace?.[feature]?.refreshSupport) connection.languages[feature].refresh().catch(() => undefined);
    };
    this.workspace = new Workspace(settings, {
      onProgress: (development, filesDone) => {
        progress.report(development, filesDone);
        if (filesDone < development.sources.length) return;
        // An edit can change what the names of other documents mean, and how their theorems stand.
        refresh('semanticTokens');
        refresh('inlayHint');
      },
      onCertified: () => refresh('inlayHint'),
      publish: (uri, version, found) => {
        const diagnostics = found.map((diagnostic) => this.translation.diagnostic(diagnostic));
        const text = JSON.stringify([version, diagnostics]);
        if (this.published.get(uri) === text) return;
        if (version === undefined && found.length === 0) this.published.delete(uri);
        else this.published.set(uri, text);
        void connection.sendDiagnostics({ uri, version, diagnostics });
      },
    });
    this.translation = new Translation(this.workspace, client);
  }

  listen(documents: TextDocuments<TextDocument>): void {
    const { connection, workspace, translation } = this;
    documents.onDidChangeContent(({ document }) => workspace.change(document));
    documents.onDidClose(({ document }) => workspace.close(document));
    connection.onShutdown(() => workspace.shutDown());

    connection.onHover(async ({ textDocument, position }) => {
      const hover = await this.ask('hover', textDocument, position, undefined);
      return hover ? translation.hover(hover) : null;
    });
    connection.onDefinition(async ({ textDocument, position }) => {
      const span = await this.ask('definition', textDocument, position, undefined);
      return span ? translation.location(span) : null;
    });
    connection.onReferences(async ({ textDocument, position, context }) => {
      const spans = await this.ask('references', textDocument, position, context?.includeDeclaration ?? true);
      return spans?.map((span) => translation.location(span)) ?? null;
    });
    connection.onCompletion(async ({ textDocument, position }) => {
      const completions = await this.ask('completions', textDocument, position, undefined);
      return completions ? translation.completions(completions) : null;
    });
    connection.onDocumentSymbol(async ({ textDocument }) => {
      const symbols = await this.ask('fileSymbols', textDocument, undefined, undefined);
      return symbols?.map((symbol) => translation.symbol(symbol)) ?? null;
    });
    connection.onWorkspaceSymbol(async ({ query }) => {
      const answers = Array.from(workspace.developments.values(), ({ session }) =>
        session.ask('matchingSymbols', 0, 0, query),
      );
      const symbols = (await unlessOutdated(Promise.all(answers))).flat().map((symbol) => translation.symbol(symbol));
      // Developments may share files.
      return [...new Map(symbols.map((symbol) => [JSON.stringify([symbol.name, symbol.location]), symbol])).values()];
    });
    connection.languages.semanticTokens.on(async ({ textDocument }) => ({
      data: Array.from((await this.ask('highlighting', textDocument, undefined, undefined)) ?? []),
    }));
    connection.languages.inlayHint.on(async ({ textDocument, range }) => {
      // An editor that cannot be told to ask again would never see the kernel's statuses.
      if (!this.client.workspace?.inlayHint?.refreshSupport)
        await workspace.locate(textDocument.uri)?.development.certified;
      const marks = await this.ask('statuses', textDocument, undefined, undefined);
      const hints = marks?.map((mark) => translation.statusHint(mark));
      return hints?.filter(({ position: { line } }) => range.start.line <= line && line <= range.end.line) ?? null;
    });
    const editing = new Editing(connection, workspace, translation, this.client);
    connection.onCodeAction(async ({ textDocument, range, context }) => {
      const end = documents.get(textDocument.uri)?.offsetAt(range.end) ?? 0;
      const actions = (await this.ask('actions', textDocument, range.start, end)) ?? [];
      return editing.offer(actions, context?.only);
    });
    const searches = new Searches(connection, workspace, editing);
    connection.onExecuteCommand(({ command, arguments: given }) => {
      if (command === PROVE_COMMAND) searches.start('proof', given?.[0]);
      else if (command === REFUTE_COMMAND) searches.start('counterexample', given?.[0]);
      else if (command === EDIT_COMMAND) editing.runEditCommand(given ?? []);
      else throw new ResponseError(ErrorCodes.InvalidParams, `there is no command ${command}`);
      return null;
    });
  }

  /** Undefined if the document is not being checked. */
  private async ask<Name extends QuestionName>(
    name: Name,
    { uri }: TextDocumentIdentifier,
    position: Position | undefined,
    argument: ArgumentOf<Name>,
  ): Promise<AnswerOf<Name> | undefined> {
    const located = this.workspace.locate(uri);
    if (!located) return undefined;
    const { development, file, document } = located;
    return unlessOutdated(development.session.ask(name, file, position ? document.offsetAt(position) : 0, argument));
  }
}
