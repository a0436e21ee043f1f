/** Loads sources for what one theorem claims. Its proof, and those of others, may fail or be absent. */
import { Blocked, type Diagnostic, isError } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Development } from '../../pipeline/development.js';
import { claimOf, familyNamed, lacksDeclarations, speaksOf } from '../../pipeline/refuting.js';
import type { Claim } from '../../reasoning/refuter/claim.js';
import type { Facts } from '../../totality/facts.js';
import type { Channel } from './channel.js';
import { type LoadRequest, readSources } from './load.js';

export interface ClaimRequest extends LoadRequest {
  readonly theorem: string;
  readonly reading?: Claim['reading'];
}

export interface LoadedClaim {
  readonly claim: Claim;
  readonly facts: Facts;
  readonly sources: readonly Source[];
}

function isUnproved({ code }: Diagnostic): boolean {
  return code === 'prover/no-proof';
}

/** What cannot be parsed may be a rule of any family. */
function isUnparsed({ code }: Diagnostic): boolean {
  return code.startsWith('syntax/');
}

function intactClaim(development: Development, { theorem, reading }: ClaimRequest): Claim | undefined {
  const { facts, diagnostics } = development;
  if (diagnostics.filter(isError).some(isUnparsed) || lacksDeclarations(development)) return undefined;
  try {
    return claimOf(familyNamed(theorem, facts), facts, reading);
  } catch (error) {
    if (error instanceof Blocked) return undefined;
    throw error;
  }
}

/** The clauses that the prover writes are derivations like any others, so a claim that speaks of them needs it. */
function needsProver({ facts, diagnostics }: Development, claim: Claim | undefined): boolean {
  return diagnostics.some(isUnproved) && (!claim || [...facts.failed].some((family) => speaksOf(claim, family, facts)));
}

/** Undefined, with the errors reported, if they leave in doubt what is claimed. */
export async function loadClaim(request: ClaimRequest, channel: Channel): Promise<LoadedClaim | undefined> {
  const input = await readSources(request, channel);
  if (!input) return undefined;
  const { sources, reader } = input;
  const loadWith = (proverSteps: number | undefined): [Development, Claim | undefined] => {
    const development = new Development({
      unsafe: request.unsafe,
      reader,
      proverSteps,
      refuterSteps: 0,
      onDeclaration: channel.working,
    });
    channel.stage('Checking', sources);
    for (const source of sources) development.load(source);
    return [development, intactClaim(development, request)];
  };
  const quick = loadWith(0);
  const [{ facts, diagnostics }, claim] = needsProver(...quick) ? loadWith(undefined) : quick;
  if (claim) return { claim, facts, sources };
  for (const diagnostic of diagnostics.filter(isError)) channel.diagnostic(diagnostic);
  return undefined;
}
