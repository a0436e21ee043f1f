/** A small editor that drives `totalf lsp --stdio`. In a place such as `'plus ‸N'`, `‸` is the cursor. */
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection } from 'vscode-languageserver/node';
import { nodeUnder } from './caps.js';
import { folderWith } from './folder.js';
import { LAUNCHER } from './totalf.js';

export const NAT = `nat : type. %name nat N.
z : nat.
s : nat -> nat.
`;

export const PLUS = `${NAT}plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%worlds () (plus _ _ _).
%total M (plus M _ _).
`;

/** What the editor declares, unless a test says otherwise. */
export const CAPABILITIES = {
  workspace: { applyEdit: true },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } } },
    publishDiagnostics: { relatedInformation: true },
  },
};

export async function startEditor(
  files = {},
  {
    server = [LAUNCHER, 'lsp'],
    flags = [],
    kilobytes = undefined,
    capabilities = CAPABILITIES,
    initialise = true,
  } = {},
) {
  const folder = folderWith(files);
  const child = spawn(...nodeUnder(kilobytes, [...server, '--stdio', ...flags]), {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit').then(([status]) => status);
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });
  const events = new EventEmitter();
  const documents = new Map();
  const published = [];
  const shown = [];
  const requestedEdits = [];
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(join(folder, name)).href);
  const nameOf = (uri) => (uri.startsWith('file:') ? decodeURIComponent(uri.slice(uriOf('.').length + 1)) : uri);
  const documentOf = (uri) =>
    documents.get(uri) ?? TextDocument.create(uri, 'twelf', 0, readFileSync(new URL(uri), 'utf8'));

  function change(uri, contentChanges) {
    const document = documents.get(uri);
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri, version: document.version };
    return connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  }

  async function apply({ changes, documentChanges }) {
    for (const { textDocument } of documentChanges ?? [])
      if (textDocument.version !== documents.get(textDocument.uri).version) return { applied: false };
    const byUri = documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]);
    for (const [uri, edits] of byUri ?? Object.entries(changes)) {
      await change(uri, [{ text: TextDocument.applyEdits(documents.get(uri), edits) }]);
    }
    return { applied: true };
  }

  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.push(params);
    events.emit('heard');
  });
  connection.onNotification('window/showMessage', ({ message }) => {
    shown.push(message);
    events.emit('heard');
  });
  connection.onRequest('workspace/applyEdit', async ({ edit }) => {
    requestedEdits.push(edit);
    const answer = await apply(edit);
    events.emit('heard');
    return answer;
  });
  connection.listen();
  const initialised =
    initialise && (await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities }));
  if (initialise) await connection.sendNotification('initialized', {});

  function open(name, text = readFileSync(join(folder, name), 'utf8')) {
    const uri = uriOf(name);
    const document = TextDocument.create(uri, 'twelf', 1, text);
    documents.set(uri, document);
    void connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'twelf', version: 1, text },
    });
    const offsetOf = (part) => {
      const offset = document.getText().indexOf(part);
      if (offset < 0) throw new Error(`no ${part} in ${name}`);
      return offset;
    };
    const at = (place) => document.positionAt(offsetOf(place.replace('‸', '')) + Math.max(0, place.indexOf('‸')));
    const ask = (method, place, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: place && at(place),
        ...more,
      });
    return {
      uri,
      ask,
      text: (range) => document.getText(range),
      replace(old, text) {
        const start = offsetOf(old);
        const range = { start: document.positionAt(start), end: document.positionAt(start + old.length) };
        void change(uri, [{ range, text }]);
      },
      close() {
        documents.delete(uri);
        void connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
      },
      hover: async (place) => (await ask('hover', place))?.contents.value,
      actions: (place, context = {}) =>
        ask('codeAction', undefined, {
          range: { start: at(place), end: at(place) },
          context: { diagnostics: [], ...context },
        }),
      /** Each inlay hint as `line:column label`, counted from 1. */
      async statuses(from = 1, to = document.lineCount) {
        const range = { start: { line: from - 1, character: 0 }, end: { line: to - 1, character: 1000 } };
        const hints = await ask('inlayHint', undefined, { range });
        return hints.map(({ position, label }) => `${position.line + 1}:${position.character + 1} ${label}`);
      },
      problems: () => problems(name),
    };
  }

  const latest = (name) => published.findLast(({ uri }) => uri === uriOf(name))?.diagnostics;
  const brief = (name) => latest(name)?.map(({ code, range }) => `${code}: ${documentOf(uriOf(name)).getText(range)}`);
  /** A search for symbols waits until everything is checked. */
  const settled = () => connection.sendRequest('workspace/symbol', { query: ' ' });

  /** Each diagnostic as `code: the text that it marks`. */
  async function problems(name) {
    await settled();
    return brief(name);
  }

  return {
    folder,
    connection,
    child,
    exited,
    capabilities: initialised.capabilities,
    published,
    shown,
    requestedEdits,
    open,
    apply,
    execute: ({ command }) => connection.sendRequest('workspace/executeCommand', command),
    settled,
    problems,
    latest,
    nameOf,
    /** `file:line:column text`, counted from 1. */
    describe: ({ uri, range }) =>
      `${nameOf(uri)}:${range.start.line + 1}:${range.start.character + 1} ${documentOf(uri).getText(range)}`,
    async until(holds) {
      while (!holds()) await once(events, 'heard');
    },
  };
}

/** One file, open in a new editor. */
export async function editing(text, options) {
  const editor = await startEditor({}, options);
  return { editor, file: editor.open('main.elf', text) };
}
