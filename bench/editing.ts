/** Measures the language server from outside, as an editor uses it. */
import { type ChildProcess, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  DiagnosticSeverity,
  type MessageConnection,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import { type Measurement, RunFailed } from './measure.js';

/** Loaded into each thread of the server. On SIGUSR2, each collects its garbage and writes down what is left. */
const HEAP_PROBE = `const channel = new BroadcastChannel('heap');
const report = () => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  require('node:fs').appendFileSync(process.env.TOTALF_BENCH_MEMORY, heapUsed + external + '\\n');
};
channel.onmessage = report;
channel.unref();
if (require('node:worker_threads').isMainThread) process.on('SIGUSR2', () => (report(), channel.postMessage(0)));`;

/** The main thread, and the one that checks. */
const THREADS = 2;
const PROBE_WAIT_MS = 30_000;

class Editor {
  private readonly server: ChildProcess;
  private readonly connection: MessageConnection;
  private readonly uri: string;
  private readonly events = new EventEmitter();
  private version = 1;

  private constructor(args: readonly string[], path: string, env: NodeJS.ProcessEnv) {
    const server = spawn(process.execPath, [...args, 'lsp', '--stdio'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.server = server;
    this.uri = pathToFileURL(path).href;
    this.connection = createMessageConnection(server.stdout, server.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) => {
      const isRunning = params.diagnostics.some(({ severity }) => severity === DiagnosticSeverity.Information);
      if (params.uri === this.uri && params.version === this.version && !isRunning) this.events.emit('checked', params);
    });
    server.on('exit', () => {
      this.connection.dispose();
      if (this.events.listenerCount('error') > 0) this.events.emit('error', new RunFailed('the language server ended'));
    });
    this.connection.listen();
  }

  /** Opens `path` in a new server, and runs `work` once all its development is checked. `args` start totalf. */
  static async open<Result>(
    args: readonly string[],
    path: string,
    env: NodeJS.ProcessEnv,
    work: (editor: Editor, text: string) => Promise<Result>,
  ): Promise<Result> {
    const text = readFileSync(path, 'utf8');
    const editor = new Editor(args, path, env);
    const { connection, uri, version } = editor;
    try {
      await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
      await connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId: 'twelf', version, text },
      });
      await editor.settled();
      return await work(editor, text);
    } finally {
      editor.server.kill();
    }
  }

  /** A search for symbols waits until everything is checked. */
  async settled(): Promise<void> {
    await this.connection.sendRequest('workspace/symbol', { query: ' ' });
  }

  /** Resolves, with their number, when the diagnostics for `text` arrive. */
  async change(text: string): Promise<number> {
    const textDocument = { uri: this.uri, version: ++this.version };
    void this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    const [{ diagnostics }] = (await once(this.events, 'checked')) as [PublishDiagnosticsParams];
    return diagnostics.length;
  }

  async hover(line: number): Promise<void> {
    await this.connection.sendRequest('textDocument/hover', {
      textDocument: { uri: this.uri },
      position: { line, character: 0 },
    });
  }

  /** Assumes the probe, writing to `log`. */
  async liveMegabytes(log: string): Promise<number> {
    writeFileSync(log, '');
    this.server.kill('SIGUSR2');
    for (const start = performance.now(); performance.now() - start < PROBE_WAIT_MS; await sleep(20)) {
      const sizes = readFileSync(log, 'utf8').split('\n').slice(0, -1).map(Number);
      if (sizes.length === THREADS) return sizes.reduce((sum, size) => sum + size) / 2 ** 20;
    }
    throw new RunFailed('the threads of the language server did not report their memory');
  }
}

/** Names the first unnamed clause. Its theorem is then proved again, and no error saves work. */
export function timeOfEdit(launcher: string, path: string): Promise<Measurement> {
  return Editor.open([launcher], path, process.env, async (editor, text) => {
    const edited = text.replace(/^-(?=\s*:)/m, 'edited');
    if (edited === text) throw new RunFailed(`${path} has no unnamed clause`);
    const start = performance.now();
    const count = await editor.change(edited);
    if (count > 0) throw new RunFailed(`${path} has ${count} diagnostics after the edit`);
    return { seconds: (performance.now() - start) / 1000, megabytes: 0 };
  });
}

/** The live heap after `count` edits all over the file, each with a hover. Every other edit is half typed. */
export function heapAfterEdits(launcher: string, path: string, count: number, scratch: string): Promise<Measurement> {
  const [probe, log] = [join(scratch, 'heap-probe.cjs'), join(scratch, 'heap.txt')];
  writeFileSync(probe, HEAP_PROBE);
  const env = { ...process.env, TOTALF_BENCH_MEMORY: log };
  return Editor.open(['--expose-gc', '--require', probe, launcher], path, env, async (editor, text) => {
    const lines = text.split('\n');
    for (let edit = 0; edit < count; edit++) {
      const line = (edit * 37) % lines.length;
      await editor.change(
        lines.toSpliced(line, 0, `a-name-never-seen-${edit} : ${edit % 2 ? 'type.' : '('}`).join('\n'),
      );
      await editor.hover(line);
    }
    await editor.change(text);
    await editor.settled();
    return { seconds: 0, megabytes: await editor.liveMegabytes(log) };
  });
}
