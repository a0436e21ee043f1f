/** `totalf refute`: looks for a counterexample to one theorem. */
import type { Refutation } from '../../kernel/format.js';
import { refute as search, type RefuterOptions } from '../../reasoning/refuter/refute.js';
import { diagnosticsOf } from '../../reasoning/refuter/report.js';
import { serialise } from '../../totality/m2/serialise.js';
import type { Channel } from './channel.js';
import { type ClaimRequest, loadClaim } from './claim.js';

export type RefuteRequest = ClaimRequest & RefuterOptions;

export interface RefuteResult {
  /** The disproof, if the theorem is false. */
  readonly certificate: string | undefined;
  readonly lacks: Refutation['lacks'] | undefined;
}

/** Failed proofs are not reported, since a false theorem has one. Undefined if the search could not start. */
export async function refute(request: RefuteRequest, channel: Channel): Promise<RefuteResult | undefined> {
  const loaded = await loadClaim(request, channel);
  if (!loaded) return undefined;
  const { claim, facts, sources } = loaded;
  channel.stage('Refuting', sources);
  channel.working(claim.span);
  const findings = search(claim, facts, request);
  for (const diagnostic of diagnosticsOf(claim, findings)) channel.diagnostic(diagnostic);
  const disproof = findings.counterexample?.certificate;
  return { certificate: disproof && serialise(disproof), lacks: disproof?.refutation?.lacks };
}
