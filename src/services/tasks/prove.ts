import { resolveSources } from '../../pipeline/files.js';
import { type Proving, proveTheorem } from '../../pipeline/proving.js';
import type { Channel } from './channel.js';
import { nodeFiles } from '../../host/node/files.js';

export interface ProveRequest {
  readonly theorem: string;
  readonly paths: readonly string[];
  readonly unsafe: boolean;
  readonly steps: number | undefined;
}

/** Undefined if the sources cannot be read. */
export function prove(
  { theorem, paths, unsafe, steps }: ProveRequest,
  channel: Channel,
): Omit<Proving, 'diagnostics'> | undefined {
  const { sources, diagnostics: unreadable } = resolveSources(nodeFiles, paths);
  for (const diagnostic of unreadable) channel.diagnostic(diagnostic);
  if (unreadable.length > 0) return undefined;
  channel.stage('Proving', sources);
  const { diagnostics, ...result } = proveTheorem(
    sources,
    { name: theorem },
    { unsafe, proverSteps: steps, onDeclaration: (span) => sources.includes(span.source) && channel.working(span) },
  );
  if (result.text !== '') channel.output(`${result.text}\n`);
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  return result;
}
