/** A development whose texts need not be on the disk. */
import type { SourceReader } from '../../extensions/modules/reading.js';
import type { Host } from '../../host/host.js';
import { Source } from '../../language/diagnostics/source.js';
import { loadExtensionsFor } from '../../pipeline/extensions.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { sourceReader } from '../../pipeline/files.js';
import { remembering } from '../../pipeline/read-files.js';

export interface Texts {
  /** One for each text. */
  readonly sources: readonly Source[];
  readonly listed: readonly Source[];
  readonly reader: SourceReader;
}

export async function fromTexts(texts: readonly FileText[], { files, library }: Host): Promise<Texts> {
  await loadExtensionsFor(texts);
  const sources = texts.map(({ path, text }) => new Source(path, text));
  const read = sources.filter((_, i) => texts[i].isRead);
  const listed = sources.filter((_, i) => !texts[i].isRead);
  return { sources, listed, reader: remembering(sourceReader(files, library), read) };
}
