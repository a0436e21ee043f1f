import { Source } from '../../language/diagnostics/source.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { type Proving, proveTheorem } from '../../pipeline/proving.js';
import type { Trust } from '../../pipeline/trust.js';

export interface ProveTextRequest {
  /** The last of them ends with the theorem's `%total`. */
  readonly files: readonly FileText[];
  readonly theorem: string;
  readonly unsafe: Trust;
}

/** Proves the missing cases of texts that need not be on the disk. */
export function proveText({ files, theorem, unsafe }: ProveTextRequest): Proving {
  const sources = files.map(({ path, text }) => new Source(path, text));
  const source = sources.at(-1)!;
  return proveTheorem(sources, { name: theorem, at: { source, offset: source.text.length } }, { unsafe });
}
