import type { Statements } from '../gate/pins.js';
import { shadowedTheorems, type Shadowing } from '../gate/shadowing.js';
import type { StatementsRequest } from '../gate/statements.js';
import type { Development } from '../../pipeline/development.js';
import { isBullPath } from '../../pipeline/files.js';
import { repeats, type TheoremResult } from '../../pipeline/theorems.js';
import type { Sheets } from '../../output/report/html.js';
import type { TheoremOutcome, Timings } from '../../output/report/outcome.js';
import type { Channel } from './channel.js';
import type { KernelStream } from './kernel-stream.js';
import { libraryFilesOf, loadInput, type LoadRequest, readInput } from './load.js';

const SLOWEST_SHOWN = 10;

export interface VerifyRequest extends LoadRequest {
  readonly total?: boolean;
  readonly withCertificate?: boolean;
  /** The theorems to put in the certificate; all if empty. */
  readonly only?: readonly string[];
  readonly jobs?: number;
  /** For the HTML report. */
  readonly withSheets?: boolean;
  /** The theorems whose statements are wanted, for pins. */
  readonly statementsOf?: StatementsRequest;
}

export interface VerifyResult {
  readonly theorems: readonly TheoremOutcome[];
  readonly shadowed: readonly Shadowing[];
  readonly certificate?: string;
  readonly timings?: Timings;
  /** One for each development. */
  readonly sheets?: readonly Sheets[];
  readonly statements?: Statements;
}

function timingsOf(phases: Record<string, number>, theorems: readonly TheoremResult[]): Timings {
  const slowest = theorems.toSorted((left, right) => right.milliseconds - left.milliseconds).slice(0, SLOWEST_SHOWN);
  return { phases, slowestTheorems: slowest.map(({ name, milliseconds }) => ({ name, milliseconds })) };
}

/** Undefined if the sources cannot be read. */
export async function verify(request: VerifyRequest, channel: Channel): Promise<VerifyResult | undefined> {
  const input = readInput(request, channel);
  if (input?.sources.some(({ path }) => isBullPath(path)))
    return (await import('./verify-bull.js')).verifyBull(input, request, channel);
  if (!input) return undefined;
  const isStreamed = request.total && !request.withCertificate && !request.withSheets;
  const stream = isStreamed
    ? (await import('./kernel-stream.js')).streamFor(input.sources, request.jobs, channel.host)
    : undefined;
  try {
    const development = await loadInput(input, request, channel, {
      onDeclared: stream && ((_, { theorems, facts }) => stream.offer(facts.signature, theorems)),
    });
    return development && (await conclude(development, request, channel, stream));
  } finally {
    stream?.stop();
  }
}

/** All that follows once the declarations are checked. */
export async function conclude(
  development: Development,
  request: VerifyRequest,
  channel: Channel,
  stream?: KernelStream,
): Promise<VerifyResult> {
  const { theorems, signature } = development;
  const { only = [], jobs, withCertificate = false, withSheets = false, statementsOf } = request;
  for (const warning of development.closingWarnings) channel.diagnostic(warning);
  const certified = request.total
    ? await (
        await import('./certify.js')
      ).certify(development, { only, jobs, withCertificate, withProofs: withSheets, stream }, channel)
    : undefined;
  const phases = { ...Object.fromEntries(development.timings), ...certified?.phases };
  const proofs = certified?.theorems.map(({ proof }) => proof) ?? [];
  const statuses = theorems.map(({ status }, index) => certified?.theorems[index].status ?? status);
  const repeated = repeats(theorems, statuses);
  const sheets = withSheets ? await import('../../output/report/sheets.js') : undefined;
  return {
    theorems: theorems.map(({ name, span }, index) => {
      const verdict = certified?.theorems[index];
      const assumptions = verdict?.assumptions?.length ? { assumptions: verdict.assumptions } : {};
      return { name, status: statuses[index], span, ...assumptions, ...(repeated[index] && { isRepeat: true }) };
    }),
    shadowed: shadowedTheorems(signature, theorems),
    certificate: certified?.certificate,
    timings: request.withTimings ? timingsOf(phases, theorems) : undefined,
    sheets: sheets && [sheets.sheetsOf(development, theorems, proofs, libraryFilesOf(development, channel))],
    statements: statementsOf && (await import('../gate/statements.js')).statementsOf(development, statementsOf),
  };
}
