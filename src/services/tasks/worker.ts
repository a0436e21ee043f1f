/** The entry point of a task's worker thread. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Channel, Task } from './channel.js';
import { tuneEngine } from './engine.js';
import { Cell, type Message, pack, type WorkerData } from './protocol.js';
import { loadTask, type TaskName } from './table.js';
import { measureHeapBy } from '../../kernel/failure.js';
import { nodeHeap } from '../../kernel/node.js';

measureHeapBy(nodeHeap);

const MOST_UNREAD_OUTPUTS = 1024;

const port = parentPort as MessagePort;
const { task, request, cells, logging } = workerData as WorkerData;
const sourceNumbers = new Map<Source, number>();
let current: Span | undefined;

function numberOf(source: Source): number {
  let number = sourceNumbers.get(source);
  if (number === undefined) {
    sourceNumbers.set(source, (number = sourceNumbers.size));
    send({ kind: 'source', path: source.path, text: source.text });
  }
  return number;
}

function send(message: Message): void {
  port.postMessage(pack(message, numberOf));
}

const channel: Channel = {
  output(text) {
    const unread = Atomics.add(cells, Cell.unreadOutputs, 1) + 1;
    send({ kind: 'output', text });
    if (unread > MOST_UNREAD_OUTPUTS) Atomics.wait(cells, Cell.unreadOutputs, unread);
  },
  diagnostic: (diagnostic) => send({ kind: 'diagnostic', diagnostic }),
  stage(label, sources) {
    current = undefined;
    cells[Cell.source] = -1;
    send({ kind: 'stage', label, sources });
  },
  working(span) {
    current = span;
    cells[Cell.source] = numberOf(span.source);
    cells[Cell.start] = span.start;
    cells[Cell.end] = span.end;
  },
  ask(prompt) {
    send({ kind: 'ask', prompt });
    return new Promise((resolve) => port.once('message', resolve));
  },
  log(...entry) {
    if (logging) send({ kind: 'log', entry });
  },
};

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return new Problem('limit/nesting', 'a term is nested too deeply for the stack');
  }
  channel.log('info', 'internal error', { stack: String(error instanceof Error ? error.stack : error) });
  return new Problem('internal/error', `totalf failed: ${String(error).split('\n')[0]}`, undefined, {
    notes: ['This is a bug in totalf. `--log-level info` shows where it happened.'],
  });
}

async function work(): Promise<void> {
  try {
    const run = (await loadTask(task as TaskName)) as Task<unknown, unknown>;
    tuneEngine();
    send({ kind: 'result', result: await run(request, channel) });
  } catch (error) {
    send({ kind: 'stopped', diagnostic: asProblem(error).toDiagnostic(current) });
  }
}

void work();
