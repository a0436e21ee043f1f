/** What `verify` does once every declaration is checked, for a development that is kept between runs. */
import { type Diagnostic, problemsOf } from '../../language/diagnostics/problem.js';
import type { Place } from '../editor/reading.js';
import type { Channel } from '../tasks/channel.js';
import { conclude, type VerifyRequest, type VerifyResult } from '../tasks/verify.js';

export interface Conclusion {
  readonly result: VerifyResult | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** A channel that adds to `diagnostics`, and shows nothing. */
export function collecting({ host, input, ask, log }: Channel, diagnostics: Diagnostic[]): Channel {
  const ignore = (): void => undefined;
  const diagnostic = (one: Diagnostic): number => diagnostics.push(one);
  return { host, input, ask, log, diagnostic, output: ignore, stage: ignore, working: ignore };
}

export async function conclusion({ check }: Place, request: VerifyRequest, channel: Channel): Promise<Conclusion> {
  const diagnostics: Diagnostic[] = [];
  try {
    return { result: await conclude(check.development, request, collecting(channel, diagnostics)), diagnostics };
  } catch (error) {
    return { result: undefined, diagnostics: [...diagnostics, ...problemsOf(error).map((one) => one.toDiagnostic())] };
  }
}
