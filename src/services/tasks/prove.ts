import { type Proving, proveTheorem } from '../../pipeline/proving.js';
import type { Channel } from './channel.js';
import { type LoadRequest, readSources } from './load.js';
import { tellsOfOverflow } from './protocol.js';
import type { Trust } from '../../pipeline/trust.js';

export interface ProveRequest extends Pick<LoadRequest, 'paths' | 'texts'> {
  readonly theorem: string;
  readonly unsafe: Trust;
  readonly steps?: number;
}

/** Undefined if the sources cannot be read. */
export async function prove(
  { theorem, paths, texts, unsafe, steps }: ProveRequest,
  channel: Channel,
): Promise<Omit<Proving, 'diagnostics'> | undefined> {
  const input = await readSources({ paths, texts }, channel);
  if (!input) return undefined;
  const { sources, reader } = input;
  channel.stage('Proving', sources);
  const { diagnostics, ...result } = proveTheorem(
    sources,
    { name: theorem },
    {
      unsafe,
      reader,
      proverSteps: steps,
      onDeclaration: (span) => sources.includes(span.source) && channel.working(span),
    },
  );
  // With a larger stack the text may be another.
  if (result.text !== '' && !tellsOfOverflow(diagnostics)) channel.output(`${result.text}\n`);
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  return result;
}
