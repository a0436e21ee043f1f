/** What `verify` does once every declaration is checked, for a development that is kept between runs. */
import { type Diagnostic, problemsOf } from '../../language/diagnostics/problem.js';
import type { Place } from '../editor/reading.js';
import type { Channel } from '../tasks/channel.js';
import { conclude, type VerifyRequest, type VerifyResult } from '../tasks/verify.js';

export interface Conclusion {
  readonly result: VerifyResult | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export async function conclusion(
  { check }: Place,
  request: VerifyRequest,
  { host, input, ask, log }: Channel,
): Promise<Conclusion> {
  const diagnostics: Diagnostic[] = [];
  const ignore = (): void => undefined;
  const diagnostic = (one: Diagnostic): number => diagnostics.push(one);
  const channel: Channel = { host, input, ask, log, diagnostic, output: ignore, stage: ignore, working: ignore };
  try {
    return { result: await conclude(check.development, request, channel), diagnostics };
  } catch (error) {
    return { result: undefined, diagnostics: [...diagnostics, ...problemsOf(error).map((one) => one.toDiagnostic())] };
  }
}
