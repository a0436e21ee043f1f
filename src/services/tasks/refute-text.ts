import { Blocked, type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { Development } from '../../pipeline/development.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { claimOf, familyNamed, lacksDeclarations } from '../../pipeline/refuting.js';
import { refute } from '../../reasoning/refuter/refute.js';
import { diagnosticsOf } from '../../reasoning/refuter/report.js';
import type { Trust } from '../../pipeline/trust.js';
import type { Channel } from './channel.js';
import { fromTexts } from './texts.js';

export interface RefuteTextRequest {
  readonly files: readonly FileText[];
  readonly theorem: string;
  /** Where the declaration ends that states the theorem, or claims to prove it. A later one may take its name. */
  readonly file: number;
  readonly end: number;
  readonly unsafe: Trust;
}

/** Looks for a counterexample in texts that need not be on the disk. */
export async function refuteText(
  { files, theorem, file, end, unsafe }: RefuteTextRequest,
  { host }: Channel,
): Promise<Diagnostic[]> {
  const { sources, listed, reader } = await fromTexts(files, host);
  const development = new Development({ unsafe, reader, proverSteps: 0, refuterSteps: 0 });
  for (const source of listed) development.load(source);
  const { facts } = development;
  const isChosen = (span: Span | undefined): boolean => span?.source === sources[file] && span.end === end;
  try {
    if (lacksDeclarations(development)) throw new Blocked();
    const stated = [...facts.statedWorlds.keys()].find(({ span }) => isChosen(span));
    const claim = claimOf(stated ?? familyNamed(theorem, facts), facts);
    return diagnosticsOf(claim, refute(claim, facts));
  } catch (error) {
    if (!(error instanceof Blocked)) throw error;
    return [
      new Problem('search/blocked', `the statement of ${theorem} needs a declaration that failed`).toDiagnostic(),
    ];
  }
}
