/** Runs the kernel in several threads. They take units of work from one counter, each in rising order. */
import type { Host } from '../../host/host.js';
import {
  check,
  checkBlocks,
  checkBodies,
  checkConstant,
  checkCycles,
  type Checked,
  checkProof,
  metered,
  type ProofResult,
  stateTheorems,
  conclude,
} from '../../kernel/check.js';
import type { Certificate } from '../../kernel/format.js';
import type { Theory } from '../../kernel/proof.js';
import { parseCertificate } from '../../kernel/read.js';
import { Signature } from '../../kernel/signature.js';
import { TypeChecker } from '../../kernel/typing.js';
import { runTask } from './run-task.js';

/** Each thread reads the whole certificate, which pays only above this many characters. */
export const LEAST_SIZE_FOR_THREADS = 2_000_000;
const MOST_JOBS_BY_DEFAULT = 4;
const CONSTANTS_PER_UNIT = 256;

interface ShareRequest {
  readonly text: string;
  readonly counter: Int32Array;
}

interface Share {
  readonly units: number;
  readonly results: Map<number, ProofResult>;
}

function constantUnits({ constants }: Certificate): number {
  return Math.ceil(constants.length / CONSTANTS_PER_UNIT);
}

/** A unit assumes that the earlier ones succeed, so nothing is established until all have. */
function work(certificate: Certificate, counter: Int32Array): [Theory, Share] {
  return metered(certificate, () => {
    const signature = new Signature(certificate);
    const typing = new TypeChecker(signature);
    checkCycles(signature);
    const firstTheorem = constantUnits(certificate);
    const results = new Map<number, ProofResult>();
    let [unit, units] = [Atomics.add(counter, 0, 1), 0];
    for (; unit < firstTheorem; unit = Atomics.add(counter, 0, 1), units++) {
      const end = Math.min((unit + 1) * CONSTANTS_PER_UNIT, signature.types.length);
      for (let index = unit * CONSTANTS_PER_UNIT; index < end; index++) checkConstant(signature, typing, index);
    }
    checkBodies(signature);
    checkBlocks(signature, typing);
    const theory = stateTheorems(signature);
    for (; unit < firstTheorem + theory.statements.length; unit = Atomics.add(counter, 0, 1), units++) {
      results.set(unit - firstTheorem, checkProof(theory, typing, theory.statements[unit - firstTheorem]));
    }
    return [theory, { units, results }];
  });
}

export function checkShare({ text, counter }: ShareRequest): Share {
  return work(parseCertificate(text), counter)[1];
}

/** A certificate in two forms, of which one is made only on demand. `size` is about the length of the text. */
export interface Submission {
  readonly size: number;
  readonly text: () => string;
  readonly certificate: () => Certificate;
}

/** The same as the kernel's `check`. */
export async function checkWithJobs(submission: Submission, wanted: number | undefined, host: Host): Promise<Checked> {
  const isSmall = submission.size < LEAST_SIZE_FOR_THREADS;
  const jobs = isSmall ? 1 : Math.min(wanted ?? Math.min(MOST_JOBS_BY_DEFAULT, host.cores), host.mostThreads());
  if (jobs === 1) return check(submission.certificate());
  const text = submission.text();
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const stop = new AbortController();
  const helpers = Array.from({ length: jobs - 1 }, () =>
    runTask('checkShare', { text, counter }, { host, signal: stop.signal }).catch(() => undefined),
  );
  try {
    const certificate = submission.certificate();
    // Whatever goes wrong is found again by one thread, so that the error does not depend on the timing.
    return (await gather(certificate, counter, helpers).catch(() => undefined)) ?? check(certificate);
  } finally {
    stop.abort();
  }
}

async function gather(
  certificate: Certificate,
  counter: Int32Array,
  helpers: readonly Promise<{ readonly result: Share | undefined } | undefined>[],
): Promise<Checked | undefined> {
  const [theory, own] = work(certificate, counter);
  let missing = constantUnits(certificate) + theory.statements.length - own.units;
  for (const helper of helpers) {
    if (missing === 0) break;
    const share = (await helper)?.result;
    if (!share) return undefined;
    missing -= share.units;
    for (const [index, result] of share.results) own.results.set(index, result);
  }
  if (missing !== 0) return undefined;
  const results = theory.statements.map(({ index }) => own.results.get(index)!);
  return metered(certificate, () => conclude(theory, results));
}
