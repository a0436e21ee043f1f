/** The messages between a task's worker and the thread that started it. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import type { Channel } from './channel.js';

/** The cells of the memory that both threads share. It can be read even when the worker is busy or dead. */
export const Cell = { source: 0, start: 1, end: 2, unreadOutputs: 3 } as const;

export interface WorkerData {
  readonly task: string;
  readonly request: unknown;
  readonly cells: Int32Array;
  readonly logging: boolean;
}

export type Message =
  /** Sources are numbered in the order in which they are sent, and each is sent once. */
  | { readonly kind: 'source'; readonly path: string; readonly text: string }
  | { readonly kind: 'output'; readonly text: string }
  | { readonly kind: 'diagnostic'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'stage'; readonly label: string; readonly sources: readonly Source[] }
  /** The reply is the only message that goes to the worker. */
  | { readonly kind: 'ask'; readonly prompt: string }
  | { readonly kind: 'log'; readonly entry: Parameters<Channel['log']> }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'stopped'; readonly diagnostic: Diagnostic };

/** Copies arrays and plain objects, putting what `replace` gives for any object that it knows. */
function rewrite(value: unknown, replace: (object: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => rewrite(item, replace));
  const replaced = replace(value);
  if (replaced !== undefined || Object.getPrototypeOf(value) !== Object.prototype) return replaced ?? value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, rewrite(field, replace)]));
}

/** No name in a source can contain a space, so no table of names has this key. */
const SOURCE_KEY = 'source number';

export function pack(message: object, numberOf: (source: Source) => number): unknown {
  return rewrite(message, (object) => (object instanceof Source ? { [SOURCE_KEY]: numberOf(object) } : undefined));
}

export function unpack<Unpacked = Message>(packed: unknown, sources: readonly Source[]): Unpacked {
  return rewrite(packed, (object) =>
    SOURCE_KEY in object ? sources[object[SOURCE_KEY] as number] : undefined,
  ) as Unpacked;
}
