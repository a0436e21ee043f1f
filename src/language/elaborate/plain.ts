import type { Source } from '../diagnostics/source.js';
import type { Signature } from '../lf/signature.js';
import { Approximation } from './approximate.js';
import { Elaborator } from './elaborator.js';
import { Reconstruction } from './exact.js';

/** Reconstructs arguments before results, as Twelf does, and like it makes no further effort on equations that are left. */
export class PlainElaborator extends Elaborator {
  constructor(
    signature: Signature,
    source: Source,
    private readonly Phase: typeof Reconstruction = Reconstruction,
  ) {
    super(signature, source);
  }

  protected override reconstruct<Result>(
    work: (approximation: Approximation, exact: Reconstruction) => Result,
  ): Result {
    const reconstruction = new this.Phase(this.signature, this.source, false, false);
    const result = work(new Approximation(this.signature, this.source), reconstruction);
    reconstruction.requireSolved();
    return result;
  }
}
