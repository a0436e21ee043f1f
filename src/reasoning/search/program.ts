import type { Facts } from '../../totality/facts.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Tracer } from './tracer.js';

/** Read as each query starts. */
export interface SearchOptions {
  /** Whether a tabled goal uses the answers only of a renaming of it, the default, or also of a more general goal. */
  strategy?: 'variant' | 'subsumption';
  /** Whether a tabled goal drops the assumptions that subordination shows to be of no use to it. */
  strengthen?: boolean;
  /** False tries every clause, even one whose target plainly clashes. Only a tracer can tell. */
  optimize?: boolean;
  /** Tabled search is not traced. */
  tracer?: Tracer;
}

/** A signature as a logic program. Change it only through the journal. */
export class Program {
  readonly deterministic = new Set<Constant>();
  readonly tabled = new Set<Constant>();

  constructor(readonly facts: Facts) {}
}
