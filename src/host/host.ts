/**
 * All that totalf asks of the place where it runs. Time and cancellation need nothing of their own: every host has
 * `performance.now`, `setTimeout` and `AbortSignal`.
 */
import type { Heap } from '../kernel/failure.js';
import type { Files } from './files.js';

export interface Host {
  readonly files: Files;
  /** The folder of the standard library, among `files`. */
  readonly library?: string;
  readonly cores: number;
  /** How many threads may share one piece of work. It is 1 where threads cannot share memory. */
  mostThreads(): number;
  /** The heap of the calling thread. */
  heap(): Heap;
  /** The thread calls `serveTask` with its own host and its end of the link. */
  startThread(stack: Stack, listener: ThreadListener): Thread;
}

/** A `large` stack is the largest that the host can afford. */
export type Stack = 'small' | 'large';

/** How many integers a thread's status can hold. */
export const STATUS_LENGTH = 8;

export class OutOfMemory extends Error {}

export interface ThreadListener {
  onMessage(message: unknown): void;
  /** The thread has died, or could not start. */
  onEnd(error: Error): void;
}

/** Messages are copied as by `structuredClone`, and arrive in order. */
export interface Thread {
  send(message: unknown): void;
  /** What the thread last gave to `setStatus`, or zeros. It can be read even when the thread is stuck or dead. */
  readonly status: ArrayLike<number>;
  /** Ends it whatever it is doing. The listener hears no more. */
  stop(): void;
}

/** A thread's end of the link to its starter. */
export interface Link {
  send(message: unknown): void;
  /** Cheap enough to call for each declaration. */
  setStatus(status: readonly number[]): void;
  listen(listener: (message: unknown) => void): void;
  /**
   * Has the listener hear now what has arrived; with `wait`, blocks until something has.
   * A host that cannot do so leaves it out, and its threads hear only while they await.
   */
  readonly deliver?: (wait: boolean) => void;
}
