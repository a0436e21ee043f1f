/** What one declaration has read and written, in order. If each read has the same answer, the writes may be made again. */
import type { Range, Span } from '../diagnostics/source.js';
import type { Binder, Constant } from './constant.js';
import type { Journal } from './journal.js';
import { takesPlaceOf } from './succession.js';

/** A read returns whether it has the same answer. A write returns nothing. */
export type Action<Target, Key, Value> = (target: Target, key: Key, value: Value, journal: Journal) => boolean | void;

/** Something whose ranges lie in the text of the declaration. */
export interface Placed {
  readonly binders: readonly Binder[];
  readonly targetRange?: Range;
}

type Table = Map<unknown, unknown>;

/** The log is flat, which saves an object for each action and its three operands. */
const WIDTH = 4;

export function hasProperty<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): boolean {
  return target[key] === value;
}

export function hasEntry<Key, Value>(table: ReadonlyMap<Key, Value>, key: Key, value: Value | undefined): boolean {
  return table.get(key) === value;
}

export function putEntry<Key, Value>(
  table: Map<Key, Value>,
  key: Key,
  value: Value | undefined,
  journal: Journal,
): void {
  journal.put(table, key, value);
}

function hasMember(table: Table | Set<unknown>, key: unknown, answer: boolean): boolean {
  return table.has(key) === answer;
}

function hasItems(list: readonly unknown[], _: unknown, items: readonly unknown[]): boolean {
  return list.length === items.length && items.every((item, i) => item === list[i]);
}

function contentOf(table: Table | Set<unknown>): unknown[] {
  return [...table.entries()].flat();
}

function hasContent(table: Table | Set<unknown>, _: unknown, content: readonly unknown[]): boolean {
  return hasItems(contentOf(table), undefined, content);
}

/** Instances of classes, spans and what has a span are compared by identity. An undefined field may be an undone one. */
function isSameData(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, i) => isSameData(item, right[i]));
  if (!isData(left) || !isData(right)) return false;
  return Object.keys({ ...left, ...right }).every(
    (key) => left[key] !== undefined && isSameData(left[key], right[key]),
  );
}

function isData(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && value.constructor === Object && !('span' in value || 'source' in value);
}

export class Recording {
  /** False once the declaration has done something that the log does not show. */
  isWhole = true;
  /** Whether a later run has taken over any of its objects. */
  hasLent = false;
  private log: unknown[] = [];
  private constant: Constant | undefined = undefined;
  private readonly placed: Placed[] = [];
  /** The reads since the last write, so that none is logged twice. */
  private asked: Map<unknown, Set<unknown>> | undefined = undefined;
  /** What the earlier run put into each table. */
  private earlierEntries: Map<unknown, Table> | undefined;
  /** The fields of each of its objects that a later run has renewed. That run may fail, and this be redone after all. */
  private originals: Map<object, object> | undefined = undefined;

  /** `earlier` is a run of what is likely the same declaration. Nothing else may be using its objects. */
  constructor(private earlier: Recording | undefined) {
    this.earlierEntries = earlier?.entries();
  }

  /** Makes each way of reading `table` a read of the journal's recording. Other tables pay nothing for this. */
  static watch(table: Table | Set<unknown>, journal: Journal): void {
    const plain = Object.getPrototypeOf(table) as Table;
    const define = (name: PropertyKey, value: unknown): unknown => Object.defineProperty(table, name, { value });
    define('get', (key: unknown): unknown => {
      const value = plain.get.call(table, key);
      journal.recording?.read(hasEntry, table as Table, key, value);
      return value;
    });
    define('has', (key: unknown): boolean => {
      const answer = plain.has.call(table, key);
      if (table instanceof Map) table.get(key);
      else journal.recording?.read(hasMember, table, key, answer);
      return answer;
    });
    Object.defineProperty(table, 'size', {
      get(): number {
        const size = Reflect.get(plain, 'size', table);
        journal.recording?.read(hasProperty, table, 'size' as const, size);
        return size;
      },
    });
    for (const name of [Symbol.iterator, 'keys', 'values', 'entries', 'forEach'] as const) {
      define(name, (...args: unknown[]): unknown => {
        journal.recording?.read(
          hasContent,
          table,
          Symbol.iterator,
          journal.unrecorded(() => contentOf(table)),
        );
        return Reflect.apply(plain[name], table, args);
      });
    }
  }

  /** `target` and `key` together must tell the question. */
  read<Target, Key, Value>(holds: Action<Target, Key, Value>, target: Target, key: Key, answer: Value): void {
    if (this.isNew(target, key)) this.log.push(holds, target, key, answer);
  }

  readList(list: readonly unknown[]): void {
    if (this.isNew(list, undefined)) this.log.push(hasItems, list, undefined, list.slice());
  }

  write<Target, Key, Value>(redo: Action<Target, Key, Value>, target: Target, key: Key, value: Value): void {
    this.asked = undefined;
    this.log.push(redo, target, key, value);
  }

  spoil(): void {
    this.isWhole = false;
  }

  place(placed: Placed): void {
    this.placed.push(placed);
  }

  /** The constant to declare: `fresh`, or the one that the earlier run declared, if only its place differs. */
  declare(fresh: Constant): Constant {
    const { earlier } = this;
    const kept = !this.constant && earlier?.constant && takesPlaceOf(earlier.constant, fresh) && earlier.constant;
    if (kept) [earlier.hasLent, earlier.isWhole] = [true, false];
    this.place((this.constant = kept || fresh));
    return this.constant;
  }

  /**
   * `fresh`, which is about to be put into `table`; but in the object that was put there the last time, if its readers
   * cannot tell the two apart. They then need not run again.
   */
  renew<Key, Value extends object>(
    table: Map<Key, Value>,
    key: Key,
    fresh: Value,
    looksAlike: (earlier: Value) => boolean,
  ): Value {
    const entries = this.earlierEntries?.get(table);
    const earlier = entries?.get(key) as Value | undefined;
    if (!earlier || !looksAlike(earlier)) return fresh;
    entries!.delete(key);
    this.earlier!.hasLent = true;
    const originals = (this.earlier!.originals ??= new Map<object, object>());
    if (!originals.has(earlier)) originals.set(earlier, { ...earlier });
    return Object.assign(earlier, fresh);
  }

  /** To be called if the declaration succeeds. An entry that equals that of the last time becomes that very object. */
  finish(): void {
    const { log } = this;
    const replacements = this.earlierEquals();
    for (let at = 0; replacements.size > 0 && at < log.length; at += WIDTH) {
      const [action, table, key, value] = [log[at], log[at + 1] as Table, log[at + 2], log[at + 3]];
      const earlier = action === putEntry || action === hasEntry ? replacements.get(table)?.get(value) : undefined;
      if (!earlier) continue;
      this.earlier!.hasLent = true;
      log[at + 3] = earlier;
      if (table.get(key) === value) table.set(key, earlier);
    }
    this.log = log.slice();
    this.asked = this.earlier = this.earlierEntries = undefined;
  }

  /** Makes the writes again, or returns false with nothing changed. */
  redo(journal: Journal): boolean {
    if (!this.isWhole) return false;
    const { log } = this;
    const mark = journal.mark();
    for (const [renewed, original] of this.originals ?? []) Object.assign(renewed, original);
    let at = 0;
    try {
      for (; at < log.length; at += WIDTH) {
        const action = log[at] as Action<unknown, unknown, unknown>;
        if (action(log[at + 1], log[at + 2], log[at + 3], journal) === false) break;
      }
    } catch {
      // A write was refused, as by a frozen family. Running the declaration will say why.
    }
    if (at < log.length) journal.cutBack(mark);
    return at === log.length;
  }

  /** Moves the declaration's `span`, and all that lies in it, to where its text now is. */
  move(span: Span, { source, start }: Pick<Span, 'source' | 'start'>): void {
    const distance = start - span.start;
    if (source !== span.source) Object.assign(span, { source });
    if (distance === 0) return;
    const ranges = new Set<{ start: number; end: number } | undefined>([span]);
    for (const { binders, targetRange } of this.placed) {
      ranges.add(targetRange);
      for (const { range } of binders) ranges.add(range);
    }
    for (const range of ranges) {
      if (!range) continue;
      range.start += distance;
      range.end += distance;
    }
  }

  /** By table and value, not by key: entries that share an object, as the families of a `%worlds` do, still must. */
  private earlierEquals(): Map<unknown, Table> {
    const { earlierEntries } = this;
    const equals = new Map<unknown, Table>();
    for (const [table, entries] of earlierEntries ? this.entries() : []) {
      for (const [key, value] of entries) {
        const earlier = earlierEntries!.get(table)?.get(key);
        if (value === earlier || !isSameData(value, earlier)) continue;
        if (!equals.has(table)) equals.set(table, new Map());
        equals.get(table)!.set(value, earlier);
      }
    }
    return equals;
  }

  private isNew(target: unknown, key: unknown): boolean {
    const asked = (this.asked ??= new Map<unknown, Set<unknown>>());
    let keys = asked.get(target);
    if (!keys) asked.set(target, (keys = new Set()));
    return keys.size < keys.add(key).size;
  }

  private entries(): Map<unknown, Table> {
    const { log } = this;
    const tables = new Map<unknown, Table>();
    for (let at = 0; at < log.length; at += WIDTH) {
      if (log[at] !== putEntry) continue;
      if (!tables.has(log[at + 1])) tables.set(log[at + 1], new Map());
      tables.get(log[at + 1])!.set(log[at + 2], log[at + 3]);
    }
    return tables;
  }
}
