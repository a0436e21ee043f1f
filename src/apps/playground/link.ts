/** A link that holds a project: `#link/1/`, then its JSON, compressed as zlib does, in base64url. */
import { decodeLatin1 } from '../../language/syntax/encodings.js';
import { parseProject, type SavedProject } from './project-files.js';

const VERSION = '1';
const MOST_BYTES = 16 * 2 ** 20;

/** Its message is for the user. */
export class LinkError extends Error {}

export function isLink(id: string): boolean {
  return id.startsWith('link/');
}

async function transformed(input: BlobPart, transform: GenericTransformStream): Promise<Blob> {
  const reader = new Blob([input]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(transform).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > MOST_BYTES) throw new LinkError(`it holds more than ${MOST_BYTES / 2 ** 20} MiB`);
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/** What follows the `#`. */
export async function linkTo(project: SavedProject): Promise<string> {
  const packed = await transformed(JSON.stringify(project), new CompressionStream('deflate'));
  const base64 = btoa(decodeLatin1(new Uint8Array(await packed.arrayBuffer())));
  return `link/${VERSION}/${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Rejects with a `LinkError`. */
export async function projectIn(link: string): Promise<SavedProject> {
  const [, version, data = ''] = link.split('/');
  if (version !== VERSION) throw new LinkError('it was made by a later version of the playground');
  let project: SavedProject | undefined;
  try {
    const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
    project = parseProject(await (await transformed(packed, new DecompressionStream('deflate'))).text());
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  if (!project) throw new LinkError('it is cut off or damaged');
  return project;
}
