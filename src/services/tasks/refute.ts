/** `totalf refute`: looks for a counterexample to one theorem. */
import { Blocked, isError } from '../../language/diagnostics/problem.js';
import { Development } from '../../pipeline/development.js';
import { claimOf, familyNamed } from '../../pipeline/refuting.js';
import type { Claim } from '../../reasoning/refuter/claim.js';
import { refute as search, type RefuterOptions } from '../../reasoning/refuter/refute.js';
import { diagnosticsOf } from '../../reasoning/refuter/report.js';
import { serialise } from '../../totality/m2/serialise.js';
import type { Channel } from './channel.js';
import { type LoadRequest, readSources } from './load.js';

export interface RefuteRequest extends LoadRequest, RefuterOptions {
  readonly theorem: string;
  readonly reading?: Claim['reading'];
}

export interface RefuteResult {
  /** The disproof, if the theorem is false. */
  readonly certificate: string | undefined;
}

/** Failed proofs are not reported, since a false theorem has one. Undefined if the search could not start. */
export function refute(request: RefuteRequest, channel: Channel): RefuteResult | undefined {
  const sources = readSources(request, channel);
  if (!sources) return undefined;
  const development = new Development({ unsafe: request.unsafe, proverSteps: 0, onDeclaration: channel.working });
  channel.stage('Checking', sources);
  for (const source of sources) development.load(source);
  const { facts } = development;
  let claim: Claim;
  try {
    claim = claimOf(familyNamed(request.theorem, facts), facts, request.reading);
  } catch (error) {
    if (!(error instanceof Blocked)) throw error;
    const errors = development.diagnostics.filter(isError).filter(({ code }) => code !== 'prover/no-proof');
    for (const diagnostic of errors) channel.diagnostic(diagnostic);
    return undefined;
  }
  channel.stage('Refuting', sources);
  channel.working(claim.span);
  const findings = search(claim, facts, request);
  for (const diagnostic of diagnosticsOf(claim, findings)) channel.diagnostic(diagnostic);
  return { certificate: findings.counterexample && serialise(findings.counterexample.certificate) };
}
