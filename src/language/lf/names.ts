import type { Constant } from './constant.js';
import type { Signature } from './signature.js';

/** `name` as the name of a free variable, if it can be one. */
export function capitalised(name: string | undefined): string | undefined {
  return name && /^[A-Za-z_]/.test(name) && name !== '_' ? name[0].toUpperCase() + name.slice(1) : undefined;
}

/** What a free variable of `family` is called when nothing else names it. */
export function defaultStem(family: Constant | undefined): string {
  return family?.names?.existential[0] ?? (family?.binders.length ? 'D' : 'X');
}

/** Hands out variable names that differ from each other and from every constant in scope. */
export class Names {
  private readonly taken = new Set<string>();
  /** For each stem, a number below which every name has been taken. */
  private readonly counters = new Map<string, number>();

  constructor(private readonly signature: Signature) {}

  reserve(name: string): void {
    this.taken.add(name);
  }

  /** A name for a free variable of `family`. It is upper case, so that it can be read back. */
  existential(family: Constant | undefined, preferred?: string): string {
    return this.take(capitalised(preferred) ?? defaultStem(family));
  }

  /** A name for a bound variable or parameter. */
  universal(family: Constant | undefined, preferred?: string): string {
    return this.take(preferred ?? family?.names?.universal[0] ?? family?.names?.existential[0]?.toLowerCase() ?? 'x');
  }

  /** Frees the name of a bound variable at the end of its scope. */
  release(name: string): void {
    this.taken.delete(name);
    const [, stem, digits] = /^(.*?)(\d*)$/su.exec(name)!;
    if (digits && Number(digits) < (this.counters.get(stem) ?? 1)) this.counters.set(stem, Math.max(1, Number(digits)));
  }

  private take(wanted: string): string {
    let name = wanted;
    if (!this.isFree(name)) {
      const stem = wanted.replace(/\d+$/, '') || 'x';
      let number = this.counters.get(stem) ?? 1;
      while (!this.isFree(stem + number)) number++;
      this.counters.set(stem, number + 1);
      name = stem + number;
    }
    this.taken.add(name);
    return name;
  }

  private isFree(name: string): boolean {
    return !this.taken.has(name) && !this.signature.lookUp(name);
  }
}
