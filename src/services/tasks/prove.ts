import { type Proving, proveTheorem } from '../../pipeline/proving.js';
import type { Channel } from './channel.js';
import { type LoadRequest, readerFor, readSources } from './load.js';
import { tellsOfOverflow } from './protocol.js';
import type { Trust } from '../../pipeline/trust.js';

export interface ProveRequest extends Pick<LoadRequest, 'paths' | 'texts'> {
  readonly theorem: string;
  readonly unsafe: Trust;
  readonly steps?: number;
}

/** Undefined if the sources cannot be read. */
export function prove(
  { theorem, paths, texts, unsafe, steps }: ProveRequest,
  channel: Channel,
): Omit<Proving, 'diagnostics'> | undefined {
  const sources = readSources({ paths, texts }, channel);
  if (!sources) return undefined;
  channel.stage('Proving', sources);
  const { diagnostics, ...result } = proveTheorem(
    sources,
    { name: theorem },
    {
      unsafe,
      reader: readerFor({ paths, texts }, channel),
      proverSteps: steps,
      onDeclaration: (span) => sources.includes(span.source) && channel.working(span),
    },
  );
  // With a larger stack the text may be another.
  if (result.text !== '' && !tellsOfOverflow(diagnostics)) channel.output(`${result.text}\n`);
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  return result;
}
