/** What a signature with circular terms does to each declaration. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Binder, Block, Constant, ConstantDescription, Scheme } from '../../language/lf/constant.js';
import { Printer } from '../../language/lf/printer.js';
import type { Admission } from '../../language/lf/recursion.js';
import type { Signature } from '../../language/lf/signature.js';
import { Has, TYPE } from '../../language/lf/term.js';
import { fold, type Foldable, type Folded } from './folding.js';
import { Restrictions } from './restrictions.js';
import { RULES } from './rules.js';
import { requireGuarded } from './settling.js';
import { solveCircular } from './solving.js';
import { partsOf, Waiting } from './waiting.js';

export class Circularity implements Admission {
  readonly restrictions: Restrictions;
  readonly waiting: Waiting;
  /** The number in the name of the last constant that was invented. */
  lastNumber = 0;

  private constructor(readonly signature: Signature) {
    const { journal } = signature;
    this.restrictions = new Restrictions(journal, (term, slots) => new Printer(signature, { slots }).argument(term));
    this.waiting = new Waiting(signature);
  }

  /** Undefined until the development has a cotype, or a definition that looks ahead. */
  static of(signature: Signature): Circularity | undefined {
    return signature.admission as Circularity | undefined;
  }

  static start(signature: Signature): Circularity {
    const circularity = Circularity.of(signature) ?? new Circularity(signature);
    if (signature.admission) return circularity;
    signature.journal.set(signature, 'admission', circularity);
    signature.journal.set(signature, 'cycleSolver', solveCircular);
    for (const constant of signature.constants) circularity.restrictions.add(constant);
    for (const block of signature.blocks) circularity.restrictions.addBlock(block);
    return circularity;
  }

  prepare<Description extends Omit<ConstantDescription, 'name'>>(description: Description): Description {
    const { target, value, span } = description;
    const parts = [{ term: target, type: TYPE }, ...(value ? [{ term: value, type: target }] : [])];
    const { binders, terms } = this.fold(description.binders, parts, span);
    return { ...description, binders, target: terms[0], value: terms[1] };
  }

  admit(constant: Constant): void {
    this.restrictions.add(constant);
    this.waiting.requireNoFailed(partsOf(constant));
    if (!constant.recursion) this.waiting.noteUser(constant);
  }

  admitBlock(block: Block): void {
    if (block.binders.some(({ type }) => type.flags & Has.Provisional)) {
      throw new Problem('circular/unsupported', 'an omitted term in this block is circular', undefined, {
        notes: ['Define it before the block, and write it out.'],
      });
    }
    this.restrictions.addBlock(block);
    const types = block.binders.map(({ type }) => type);
    this.waiting.requireNoFailed(types);
    this.waiting.requireSettled(types);
  }

  /** Declares the recursion constants that `parts` need, at `span`. */
  fold(binders: readonly Binder[], parts: readonly Foldable[], span: Span | undefined): Folded {
    const folded = fold(binders, parts, (scheme) => this.invent(scheme, span));
    // A cycle was guarded when it was solved, but a term may since have been put for a variable on it.
    requireGuarded(folded.constants);
    for (const constant of folded.constants) {
      this.restrictions.addBody(constant, constant.recursion!.body!);
      this.restrictions.addRecursion(constant);
    }
    return folded;
  }

  private invent(scheme: Scheme, span: Span | undefined): Constant {
    const { signature } = this;
    let number = this.lastNumber + 1;
    while (signature.lookUp(`rec#${number}`) || this.waiting.isAwaited(`rec#${number}`)) number++;
    signature.journal.set(this as Circularity, 'lastNumber', number);
    const recursion = { body: undefined, rules: RULES };
    const constant = signature.declare({ ...scheme, name: `rec#${number}`, implicit: 0, recursion, span });
    this.waiting.noteInvented(constant);
    return constant;
  }
}
