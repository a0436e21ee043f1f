import type { FileText } from '../../pipeline/file-texts.js';
import { type Proving, proveTheorem } from '../../pipeline/proving.js';
import type { Trust } from '../../pipeline/trust.js';
import type { Channel } from './channel.js';
import { fromTexts } from './texts.js';

export interface ProveTextRequest {
  readonly files: readonly FileText[];
  /** The number of the one that ends with the theorem's `%total`. */
  readonly file: number;
  readonly theorem: string;
  readonly unsafe: Trust;
}

/** Proves the missing cases of texts that need not be on the disk. */
export async function proveText(
  { files, file, theorem, unsafe }: ProveTextRequest,
  { host }: Channel,
): Promise<Proving> {
  const { sources, listed, reader } = await fromTexts(files, host);
  const source = sources[file];
  return proveTheorem(listed, { name: theorem, at: { source, offset: source.text.length } }, { unsafe, reader });
}
