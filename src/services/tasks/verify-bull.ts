/** The `verify` task for files in Bull's language. */
import { Problem } from '../../language/diagnostics/problem.js';
import { isBullPath } from '../../pipeline/files.js';
import type { Channel } from './channel.js';
import type { Input } from './load.js';
import type { VerifyRequest, VerifyResult } from './verify.js';

/** Undefined if some of the files are Twelf's. */
export async function verifyBull(
  { sources, reader }: Input,
  request: VerifyRequest,
  channel: Channel,
): Promise<VerifyResult | undefined> {
  const [bull, twelf] = [true, false].map((wanted) => sources.find(({ path }) => isBullPath(path) === wanted)?.path);
  if (twelf !== undefined) {
    const message = `${bull} is in Bull's language and ${twelf} in Twelf's, so they cannot be one development`;
    channel.diagnostic(
      new Problem('usage/invalid', message, undefined, { notes: ['Verify them separately.'] }).toDiagnostic(),
    );
    return undefined;
  }
  const { Script } = await import('../../extensions/bull/script.js');
  const script = new Script(reader, channel);
  channel.stage('Checking', sources);
  const start = performance.now();
  for (const source of sources) script.run(source);
  if (request.total && !script.hasFailed) {
    const notes = ['A Bull file has no totality theorems. Verify it without --total.'];
    channel.diagnostic(
      new Problem('certificate/no-theorem', 'there is no theorem to certify', undefined, { notes }).toDiagnostic(),
    );
  }
  const timings = { phases: { checking: performance.now() - start }, slowestTheorems: [] };
  return { theorems: [], shadowed: [], timings: request.withTimings ? timings : undefined };
}
