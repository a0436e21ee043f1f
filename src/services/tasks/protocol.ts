/** The messages between a task's thread and its starter. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import type { FileText } from '../../pipeline/file-texts.js';
import type { Channel } from './channel.js';

/** A task waits while more characters than this have not been read. */
export const MOST_UNREAD_OUTPUT = 2 ** 17;

export interface Start {
  readonly kind: 'start';
  readonly task: string;
  readonly request: unknown;
  /** What an earlier attempt has read. */
  readonly inputs: readonly unknown[];
  readonly logging: boolean;
}

export type ToTask =
  Start | { readonly kind: 'read'; readonly characters: number } | { readonly kind: 'own'; readonly message: unknown };

export type FromTask =
  | { readonly kind: 'input'; readonly value: unknown }
  | { readonly kind: 'output'; readonly text: string }
  | { readonly kind: 'diagnostic' | 'stopped'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'stage'; readonly label: string; readonly sources: readonly Source[] }
  /** Makes a source known, so that the status can name it. */
  | { readonly kind: 'source'; readonly source: Source }
  | { readonly kind: 'ask'; readonly prompt: string }
  | { readonly kind: 'log'; readonly entry: Parameters<Channel['log']> }
  | { readonly kind: 'own'; readonly message: unknown }
  | { readonly kind: 'result'; readonly result: unknown };

/** A value with numbers in place of its sources, and those of them that the other side does not know yet. */
export interface Packed {
  readonly value: unknown;
  readonly added: readonly FileText[];
}

/** Copies arrays and plain objects, putting what `replace` gives for any object that it knows. */
function rewrite(value: unknown, replace: (object: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => rewrite(item, replace));
  const replaced = replace(value);
  if (replaced !== undefined || Object.getPrototypeOf(value) !== Object.prototype) return replaced ?? value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = rewrite(copy[key], replace);
  return copy;
}

/** No name in a source can contain a space, so no table of names has this key. */
const SOURCE_KEY = 'source number';

/** Both sides keep a list of the sources that are `known`, which `pack` and `unpack` extend alike. */
export function pack(message: object, known: Source[]): Packed {
  const before = known.length;
  const value = rewrite(message, (object) => {
    if (!(object instanceof Source)) return undefined;
    return { [SOURCE_KEY]: known.includes(object) ? known.indexOf(object) : known.push(object) - 1 };
  });
  return { value, added: known.slice(before).map(({ path, text }) => ({ path, text })) };
}

export function unpack<Message>({ value, added }: Packed, known: Source[]): Message {
  for (const { path, text } of added) known.push(new Source(path, text));
  return rewrite(value, (object) =>
    SOURCE_KEY in object ? known[object[SOURCE_KEY] as number] : undefined,
  ) as Message;
}

/** Whether `value` is, or has anywhere in it, the diagnostic of a full stack. */
export function tellsOfOverflow(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || value instanceof Source || ArrayBuffer.isView(value)) return false;
  const { code, message } = value as Partial<Diagnostic>;
  if (code === 'limit/nesting' || code === 'limit/certificate') return String(message).includes('too deeply');
  return Object.values(value).some(tellsOfOverflow);
}
