/**
 * A browser as a host: both ends of a Web Worker. A static site cannot count on shared memory, so the files and the
 * status travel as messages.
 */
import { type Host, type Link, STATUS_LENGTH, type Thread, type ThreadListener } from '../host.js';
import { MemoryFiles, type Snapshot } from './files.js';

export const LIBRARY_FOLDER = '/library';

/** `files` are sent if they have changed since the message before. */
interface ToThread {
  readonly files: Snapshot | undefined;
  readonly message: unknown;
}

type FromThread = { readonly status: readonly number[] } | { readonly message: unknown };

export interface BrowserHost extends Host {
  readonly files: MemoryFiles;
}

function startThread(script: URL, files: MemoryFiles, listener: ThreadListener): Thread {
  const worker = new Worker(script, { type: 'module' });
  const status = new Int32Array(STATUS_LENGTH);
  let sent: Snapshot | undefined;

  function stop(): void {
    worker.onmessage = worker.onmessageerror = worker.onerror = null;
    worker.terminate();
  }

  function end(reason: string): void {
    stop();
    listener.onEnd(new Error(reason));
  }

  function send(message: unknown): void {
    worker.postMessage({ files: files.snapshot === sent ? undefined : files.snapshot, message } satisfies ToThread);
    sent = files.snapshot;
  }

  worker.onmessage = ({ data }: MessageEvent<FromThread>) =>
    'status' in data ? status.set(data.status) : listener.onMessage(data.message);
  worker.onmessageerror = () => end('a message from the checker could not be read');
  worker.onerror = ({ message }) => end(message ?? 'the checker could not be loaded');
  return { status, send, stop };
}

/** `script` is the module that each thread runs. A browser has one size of stack, and does not tell of its heap. */
export function browserHost(script: URL): BrowserHost {
  const files = new MemoryFiles();
  return {
    files,
    library: LIBRARY_FOLDER,
    cores: navigator.hardwareConcurrency,
    mostThreads: () => 1,
    heap: () => ({ used: 0, limit: Infinity }),
    startThread: (_, listener) => startThread(script, files, listener),
  };
}

/** For a thread that a `browserHost` started. It keeps `files` as the starter had them at its last message. */
export function linkToStarter(files: MemoryFiles): Link {
  const post = (message: FromThread): void => postMessage(message);
  return {
    send: (message) => post({ message }),
    setStatus: (status) => post({ status }),
    listen: (listener) =>
      addEventListener('message', ({ data }: MessageEvent<ToThread>) => {
        if (data.files) files.snapshot = data.files;
        listener(data.message);
      }),
  };
}
