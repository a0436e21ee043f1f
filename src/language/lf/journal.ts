import { hasProperty, putEntry, type Recording } from './recording.js';

function setProperty<Target, Key extends keyof Target>(
  target: Target,
  key: Key,
  value: Target[Key],
  journal: Journal,
): void {
  journal.set(target, key, value);
}

function pushItem<Item>(list: Item[], _: undefined, item: Item, journal: Journal): void {
  journal.push(list, item);
}

function addItem<Item>(set: Set<Item>, _: undefined, item: Item, journal: Journal): void {
  journal.add(set, item);
}

function runChange(change: () => void): void {
  change();
}

/** Every change to a development's state goes through here, so that it can be cut back to any earlier point. */
export class Journal {
  /** Set while a declaration runs whose work may be reused. A cold run never sets it. */
  recording: Recording | undefined = undefined;
  private readonly undos: (() => void)[] = [];

  mark(): number {
    return this.undos.length;
  }

  cutBack(mark: number): void {
    this.recording?.spoil();
    while (this.undos.length > mark) this.undos.pop()!();
  }

  /** For a change that the caller makes itself. Unless it is part of an `atomic` one, it cannot be redone. */
  record(undo: () => void): void {
    this.recording?.spoil();
    this.undos.push(undo);
  }

  /** Makes a change that is redone by calling it again. So what it reads may differ then, and it throws to refuse. */
  atomic(change: () => void): void {
    if (!this.recording) return change();
    this.recording.write(runChange, change, undefined, undefined);
    this.unrecorded(change);
  }

  unrecorded<Result>(work: () => Result): Result {
    const { recording } = this;
    this.recording = undefined;
    try {
      return work();
    } finally {
      this.recording = recording;
    }
  }

  /** It counts as a read of the earlier value too. */
  set<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    const earlier = target[key];
    this.recording?.read(hasProperty, target, key, earlier);
    this.recording?.write(setProperty, target, key, value);
    target[key] = value;
    this.undos.push(() => (target[key] = earlier));
  }

  push<Item>(list: Item[], item: Item): void {
    this.recording?.write(pushItem, list, undefined, item);
    list.push(item);
    this.undos.push(() => list.pop());
  }

  /** Undefined removes the key. */
  put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    const earlier = map.get(key);
    this.recording?.write(putEntry, map, key, value);
    write(map, key, value);
    this.undos.push(() => write(map, key, earlier));
  }

  add<Item>(set: Set<Item>, item: Item): void {
    this.recording?.write(addItem, set, undefined, item);
    if (set.has(item)) return;
    set.add(item);
    this.undos.push(() => set.delete(item));
  }
}

function write<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}
