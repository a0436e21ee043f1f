/** Edits and code actions, in the forms that the client has declared. */
import * as lsp from 'vscode-languageserver';
import { nodeHost } from '../../host/node/host.js';
import type { Span } from '../../language/diagnostics/source.js';
import { isInLibrary } from '../../pipeline/files.js';
import type { Action } from '../../services/editor/actions.js';
import type { Edit } from '../../services/editor/edits.js';
import type { Translation } from './translation.js';
import type { Workspace } from './workspace.js';

export const PROVE_COMMAND = 'totalf.proveMissingCases';
export const REFUTE_COMMAND = 'totalf.lookForCounterexample';
/** Carries the edits of an action for a client that takes only commands. */
export const EDIT_COMMAND = 'totalf.edit';

/** `end` is the offset behind the theorem's `%total`, `%prove` or `%theorem`, in that `version` of the document. */
export interface SearchArgument {
  readonly uri: string;
  readonly version: number | undefined;
  readonly theorem: string;
  readonly end: number;
  /** Set if the declarations after it count too. */
  readonly readsAll?: boolean;
}

interface DocumentEdit extends lsp.TextDocumentEdit {
  readonly edits: lsp.TextEdit[];
}

export const OUTDATED_ACTION = 'the text has changed since this action was offered';

export function foreignArgument(): lsp.ResponseError {
  return new lsp.ResponseError(
    lsp.ErrorCodes.InvalidParams,
    'this command takes the argument that its code action gives',
  );
}

function changesLibrary({ span }: Edit): boolean {
  return isInLibrary(nodeHost, span.source.path);
}

function kindOf({ diagnostic, refutes }: Action): lsp.CodeActionKind {
  return diagnostic || refutes ? lsp.CodeActionKind.QuickFix : lsp.CodeActionKind.RefactorRewrite;
}

export class Editing {
  constructor(
    private readonly connection: lsp.Connection,
    private readonly workspace: Workspace,
    private readonly translation: Translation,
    private readonly client: lsp.ClientCapabilities,
  ) {}

  /** Those of `actions` that the client can show and carry out, and that are of the kinds that it asks for. */
  offer(actions: readonly Action[], only: readonly string[] | undefined): (lsp.CodeAction | lsp.Command)[] {
    const { codeActionLiteralSupport, disabledSupport } = this.client.textDocument?.codeAction ?? {};
    const wanted = actions
      .filter(({ edits = [] }) => !edits.some(changesLibrary))
      .filter((action) => only?.some((kind) => `${kindOf(action)}.`.startsWith(`${kind}.`)) ?? true);
    if (!codeActionLiteralSupport) return wanted.flatMap((action) => this.command(action) ?? []);
    return wanted.filter(({ refusal }) => disabledSupport || refusal === undefined).map((one) => this.literal(one));
  }

  /** Returns whether the client made the edits. Assumes that they are for the present text. */
  apply(label: string, edits: readonly Edit[]): Promise<boolean> {
    return edits.some(changesLibrary) ? Promise.resolve(false) : this.send(label, this.byDocument(edits));
  }

  /** Returns at once, since some editors stand still until a command is answered. */
  runEditCommand([label, changes]: readonly unknown[]): void {
    if (typeof label !== 'string' || !Array.isArray(changes) || !changes.every(lsp.TextDocumentEdit.is))
      throw foreignArgument();
    if (changes.some(({ textDocument: { uri, version } }) => (version ?? null) !== this.workspace.versionOf(uri)))
      return this.tell(lsp.MessageType.Warning, OUTDATED_ACTION);
    void this.send(label, changes as DocumentEdit[]).then(
      (applied) => applied || this.tell(lsp.MessageType.Warning, `the editor did not make this edit: ${label}`),
    );
  }

  tell(type: lsp.MessageType, message: string): void {
    void this.connection.sendNotification(lsp.ShowMessageNotification.type, { type, message: `totalf: ${message}` });
  }

  private async send(label: string, changes: DocumentEdit[]): Promise<boolean> {
    if (!this.client.workspace?.applyEdit) return false;
    const answer = this.connection.workspace.applyEdit({ label, edit: this.workspaceEdit(changes) });
    return answer.then(({ applied }) => applied).catch(() => false);
  }

  private literal(action: Action): lsp.CodeAction {
    const { title, diagnostic, edits, proves, refutes, refusal } = action;
    return {
      title,
      kind: kindOf(action),
      diagnostics: diagnostic && [this.translation.diagnostic(diagnostic)],
      edit: edits && this.workspaceEdit(this.byDocument(edits)),
      command: (proves ?? refutes) && this.command(action),
      disabled: refusal === undefined ? undefined : { reason: refusal },
    };
  }

  private command({ title, edits, proves, refutes }: Action): lsp.Command | undefined {
    if (proves) return lsp.Command.create(title, PROVE_COMMAND, this.searchArgument(proves.name, proves.span));
    if (refutes) {
      const argument = { ...this.searchArgument(refutes.name, refutes.span), readsAll: refutes.isUnproved };
      return lsp.Command.create(title, REFUTE_COMMAND, argument);
    }
    if (!edits || !this.client.workspace?.applyEdit) return undefined;
    return lsp.Command.create(title, EDIT_COMMAND, title, this.byDocument(edits));
  }

  private searchArgument(theorem: string, { source: { path }, end }: Span): SearchArgument {
    return { uri: this.workspace.uriOf(path), version: this.workspace.documentAt(path)?.version, theorem, end };
  }

  private byDocument(edits: readonly Edit[]): DocumentEdit[] {
    const changes = new Map<string, DocumentEdit>();
    for (const { span, text } of edits) {
      const { uri, range } = this.translation.location(span);
      if (!changes.has(uri))
        changes.set(uri, { textDocument: { uri, version: this.workspace.versionOf(uri) }, edits: [] });
      changes.get(uri)!.edits.push({ range, newText: text });
    }
    return [...changes.values()];
  }

  /** With versions, the client refuses an edit to a text that has changed meanwhile. */
  private workspaceEdit(documentChanges: DocumentEdit[]): lsp.WorkspaceEdit {
    if (this.client.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
    return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }
}
