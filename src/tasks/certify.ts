import { Problem } from '../diagnostics/problem.js';
import type { Development } from '../pipeline/development.js';
import type { TheoremStatus } from '../report/outcome.js';
import type { Channel } from './channel.js';

export interface CertifyOptions {
  readonly only: readonly string[];
  readonly jobs: number | undefined;
  readonly withCertificate: boolean;
  readonly withProofs: boolean;
}

export interface Certified {
  /** One for each of `development.theorems`, in that order. */
  readonly theorems: readonly { status: TheoremStatus; assumptions?: readonly string[]; proof?: string }[];
  readonly certificate?: string;
  /** In milliseconds. */
  readonly phases: Readonly<Record<string, number>>;
}

export function certify(_development: Development, _options: CertifyOptions, _channel: Channel): Promise<Certified> {
  throw new Problem('internal/error', 'This build cannot extract proofs');
}
