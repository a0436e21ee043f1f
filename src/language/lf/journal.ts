/** Every change to a development's state goes through here, so that it can be cut back to any earlier point. */
export class Journal {
  private readonly undos: (() => void)[] = [];

  mark(): number {
    return this.undos.length;
  }

  cutBack(mark: number): void {
    while (this.undos.length > mark) this.undos.pop()!();
  }

  record(undo: () => void): void {
    this.undos.push(undo);
  }

  set<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    const earlier = target[key];
    target[key] = value;
    this.record(() => (target[key] = earlier));
  }

  push<Item>(list: Item[], item: Item): void {
    list.push(item);
    this.record(() => list.pop());
  }

  /** Undefined removes the key. */
  put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    const write = (content: Value | undefined): unknown =>
      content === undefined ? map.delete(key) : map.set(key, content);
    const earlier = map.get(key);
    write(value);
    this.record(() => write(earlier));
  }

  add<Item>(set: Set<Item>, item: Item): void {
    if (set.has(item)) return;
    set.add(item);
    this.record(() => set.delete(item));
  }
}
