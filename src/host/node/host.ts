/** Node as a host: both ends of a worker thread. */
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parentPort, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';
import { nodeHeap } from '../../kernel/node.js';
import { type Host, type Link, OutOfMemory, type Stack, STATUS_LENGTH } from '../host.js';
import type { Thread, ThreadListener } from '../host.js';
import { nodeFiles } from './files.js';
import { limitsFor, mostThreads } from './memory.js';

/** The shared cell, after those of the status, that counts the messages sent to the thread. */
const BELL = STATUS_LENGTH;
/** A thread that is blocked on a pipe cannot be ended. */
const LONGEST_ENDING_MS = 1000;

const running = new Set<Worker>();
/** A new thread waits for those that were stopped to give their memory back. */
let endings: Promise<unknown> = Promise.resolve();

interface Launched {
  readonly worker: Worker;
  readonly cells: Int32Array;
}

/** A thread with the small stack that is loading its code, and has no task yet. */
let spare: Launched | undefined;

function newCells(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (BELL + 1)));
}

function launch(stack: Stack, cells: Int32Array): Worker {
  return new Worker(new URL('./worker.cjs', import.meta.url), {
    workerData: cells,
    resourceLimits: limitsFor(stack, running.size),
    // Flags such as --input-type belong to the host program's entry point, and would stop a worker from loading.
    execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
  });
}

/** Starts a thread ahead of its task. If that fails, the task starts its own, and reports what goes wrong then. */
export function prepareThread(): void {
  const forget = (): void => (spare = undefined);
  try {
    const cells = newCells();
    spare = { worker: launch('small', cells), cells };
    spare.worker.on('error', forget).on('exit', forget).unref();
  } catch {
    forget();
  }
}

function startThread(stack: Stack, listener: ThreadListener): Thread {
  const prepared = stack === 'small' ? spare : undefined;
  if (prepared) spare = undefined;
  const cells = prepared?.cells ?? newCells();
  let isStopped = false;
  let worker: Worker | undefined;
  const early: unknown[] = [];
  endings.then(start).catch(end);

  function start(): void {
    if (isStopped) return;
    worker = prepared?.worker ?? launch(stack, cells);
    worker.ref();
    running.add(worker);
    worker.on('message', (message) => isStopped || listener.onMessage(message));
    worker.on('error', end).on('exit', () => end(new Error('the checker ended without a result')));
    early.splice(0).forEach(post);
  }

  function end(error: NodeJS.ErrnoException): void {
    if (isStopped) return;
    stop();
    const lacksMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY' || error.code === 'ERR_WORKER_INIT_FAILED';
    listener.onEnd(lacksMemory ? new OutOfMemory() : error);
  }

  function stop(): void {
    isStopped = true;
    if (!worker || !running.delete(worker)) return;
    const ending = Promise.race([worker.terminate(), sleep(LONGEST_ENDING_MS, 0, { ref: false })]);
    endings = endings.then(() => ending);
  }

  function post(message: unknown): void {
    if (!worker) return void early.push(message);
    try {
      worker.postMessage(message);
    } catch (error) {
      return queueMicrotask(() => end(error as Error));
    }
    Atomics.add(cells, BELL, 1);
    Atomics.notify(cells, BELL);
  }

  return { status: cells, stop, send: post };
}

export const nodeHost: Host = {
  files: nodeFiles,
  // Every bundle lies directly in dist/.
  library: fileURLToPath(new URL('../library', import.meta.url)),
  cores: availableParallelism(),
  mostThreads,
  heap: nodeHeap,
  startThread,
};

/** For a thread that `nodeHost` started. */
export function linkToStarter(): Link {
  const [port, cells] = [parentPort!, workerData as Int32Array];
  let heard = 0;
  let hear: (message: unknown) => void;
  return {
    send: (message) => port.postMessage(message),
    setStatus: (status) => status.forEach((value, i) => (cells[i] = value)),
    listen(listener) {
      hear = (message) => {
        heard++;
        listener(message);
      };
      port.on('message', hear);
    },
    deliver(wait) {
      for (let rung; (rung = Atomics.load(cells, BELL)) <= heard && wait;) Atomics.wait(cells, BELL, rung);
      while (heard < Atomics.load(cells, BELL)) hear(receiveMessageOnPort(port)!.message);
    },
  };
}
