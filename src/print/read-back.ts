/** Whether printed text, with all that it leaves out, still says the same. */
import { Problem, Problems } from '../diagnostics/problem.js';
import { Source } from '../diagnostics/source.js';
import { Approximation } from '../elaborate/approximate.js';
import { Elaborator } from '../elaborate/elaborator.js';
import { Reconstruction } from '../elaborate/exact.js';
import type { Binder, Block, Constant, ConstantDescription } from '../lf/constant.js';
import { equal } from '../lf/equality.js';
import type { Signature } from '../lf/signature.js';
import { Parser } from '../syntax/parser.js';

/** Reconstructs in Twelf's order, and makes no further effort on equations that are left, since Twelf makes none. */
class PlainElaborator extends Elaborator {
  protected override reconstruct<Result>(
    work: (approximation: Approximation, exact: Reconstruction) => Result,
  ): Result {
    const reconstruction = new Reconstruction(this.signature, this.source, false, false);
    const result = work(new Approximation(this.signature, this.source), reconstruction);
    reconstruction.requireSolved();
    return result;
  }
}

function sameBinders(left: readonly Binder[], right: readonly Binder[]): boolean {
  return left.length === right.length && left.every(({ type }, slot) => equal(type, right[slot].type));
}

function sameConstant(read: Omit<ConstantDescription, 'name'>, constant: Constant): boolean {
  if (read.implicit !== constant.implicit || !sameBinders(read.binders, constant.binders)) return false;
  return equal(read.target, constant.target) && (!read.value || !constant.value || equal(read.value, constant.value));
}

export function readsBack(text: string, original: Constant | Block, signature: Signature): boolean {
  const source = new Source('', text);
  const elaborator = new PlainElaborator(signature, source);
  try {
    const declaration = new Parser(source, (name) => signature.fixityOf(name)).next();
    if ('some' in original) {
      if (declaration?.kind !== 'block') return false;
      const { binders } = elaborator.telescope([...declaration.some, ...declaration.entries], declaration);
      return sameBinders(binders, original.binders);
    }
    if (declaration?.kind === 'constant') return sameConstant(elaborator.classifier(declaration.type), original);
    return declaration?.kind === 'definition' && sameConstant(elaborator.definition(declaration), original);
  } catch (error) {
    if (error instanceof Problem || error instanceof Problems) return false;
    throw error;
  }
}
