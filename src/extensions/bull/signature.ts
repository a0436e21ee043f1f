/** The constants that are declared, and what is remembered of failed commands so that they cause no further errors. */
import { Problem } from '../../language/diagnostics/problem.js';
import { suggestionsFor } from '../../language/diagnostics/spelling.js';
import type { Name } from './syntax.js';
import { BROKEN, type Constant, type Term } from './term.js';

const MOST_SUGGESTIONS = 100;

export class Signature {
  /** In order. */
  readonly constants = new Map<string, Constant>();
  /** Set if a file is missing, which may have declared any name. */
  isIncomplete = false;
  /** They may be declared again. */
  private readonly failed = new Map<string, Constant>();
  private suggestions = 0;

  lookup(name: string): Constant | undefined {
    return this.constants.get(name) ?? this.failed.get(name);
  }

  declare({ name, span }: Name, type: Term, value?: Term): void {
    this.constants.set(name, { kind: 'constant', name, span, type, value });
  }

  /** With a `type`, later uses of the name are still checked against it. */
  markFailed({ name, span }: Name, type: Term = BROKEN, value?: Term): void {
    this.failed.set(name, { kind: 'constant', name, span, type, value });
  }

  /** Takes back a declaration whose command has failed. */
  retract(name: string): void {
    this.failed.set(name, this.constants.get(name)!);
    this.constants.delete(name);
  }

  /** Undefined if the name is free. */
  duplicate({ name, span }: Name): Problem | undefined {
    const earlier = this.constants.get(name);
    const related = earlier && [{ message: 'it is first declared here', span: earlier.span }];
    return related && new Problem('bull/duplicate', `${name} is already declared`, span, { related });
  }

  /** Undefined if a missing file may account for it. */
  undeclared({ name, span }: Name, locals: readonly string[] = []): Problem | undefined {
    if (this.isIncomplete) return undefined;
    const notes =
      this.suggestions++ < MOST_SUGGESTIONS ? suggestionsFor(name, [...locals, ...this.constants.keys()]) : [];
    return new Problem('name/undeclared', `${name} is not declared`, span, { notes, cause: name });
  }
}
