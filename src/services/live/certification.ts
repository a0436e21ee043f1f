/** The kernel's check for an editor. It runs once the analyses are done, and gives way to all other work. */
import { type Diagnostic, problemsOf } from '../../language/diagnostics/problem.js';
import type { Place } from '../editor/reading.js';
import type { Channel } from '../tasks/channel.js';
import { collecting } from './conclusion.js';

/** Awaited now and then. It throws if other work is waiting. */
export type Pause = () => Promise<void>;

/** Other errors of `verify --total` say only that the kernel has nothing to judge. */
const OBJECTIONS: readonly string[] = ['certificate/rejected', 'certificate/malformed', 'limit/certificate'];

/** Leaves the kernel's statuses with the check, and returns its objections. */
export async function certification(
  { check }: Place,
  _: undefined,
  channel: Channel,
  pause: Pause,
): Promise<Diagnostic[]> {
  const { development } = check;
  const { theorems } = development;
  if (theorems.every(({ failure }) => failure)) return [];
  const { certify } = await import('../tasks/certify.js');
  const diagnostics: Diagnostic[] = [];
  const options = { only: [], jobs: 1, withCertificate: false, withProofs: false, pause };
  await pause();
  try {
    const certified = await certify(development, options, collecting(channel, diagnostics));
    check.kernelStatuses = new Map(
      theorems.flatMap(({ theorem, failure }, i) =>
        theorem && !failure ? [[theorem, certified.theorems[i].status]] : [],
      ),
    );
  } catch (error) {
    diagnostics.push(...problemsOf(error).map((problem) => problem.toDiagnostic()));
  }
  return diagnostics.filter(({ code }) => OBJECTIONS.includes(code));
}
