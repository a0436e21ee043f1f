/** Names for a development with modules, under which it can be written without them. */
import type { Constant } from '../../language/lf/constant.js';
import { Journal } from '../../language/lf/journal.js';
import { Signature } from '../../language/lf/signature.js';

/** A qualified name cannot be declared, so `s.c` becomes `s^c`. */
export function flatName(fullName: string): string {
  return fullName.replaceAll('.', '^');
}

/** What the names mean in the text that is printed so far. Nothing may be declared in it. */
export class FlatNames extends Signature {
  constructor() {
    super(new Journal());
  }

  add(constant: Constant): void {
    this.bind(flatName(constant.name), constant);
  }

  override nameOf({ name, id }: Constant): string {
    return id < 0 ? name : flatName(name);
  }

  override isShadowed(constant: Constant): boolean {
    if (constant.isInternal) return false;
    return (this.lookUpFull(this.nameOf(constant)) ?? constant) !== constant;
  }
}
