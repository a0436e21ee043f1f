import { isError } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { DEFAULT_LAYOUT, layOut } from '../../output/listing/layout.js';
import { Listing } from '../../output/listing/listing.js';
import { Development, type DevelopmentOptions } from '../../pipeline/development.js';
import type { Channel } from './channel.js';
import { load, type LoadRequest } from './load.js';

/** Prints nothing unless every declaration is accepted: a part of a signature could be taken for the whole. */
export async function print(request: LoadRequest & { readonly implicit: boolean }, channel: Channel): Promise<void> {
  let listing = new Listing(request.implicit);
  const sources = new Set<Source>();
  const onDeclared: DevelopmentOptions['onDeclared'] = (declaration, step) => {
    sources.add(step.source);
    listing.add(declaration, step);
  };
  const development = await load(request, channel, { output: () => undefined, onDeclared });
  if (!development || development.diagnostics.some(isError)) return;
  if (listing.needsImplicit) {
    listing = new Listing(true);
    const again = new Development({ ...development.options, onDeclaration: channel.working });
    const read = new Set(development.reading.reads.map(({ source }) => source));
    for (const source of [...sources]) if (!read.has(source)) again.load(source);
    channel.output('% Implicit arguments are written out, since some declaration would not read back without them.\n');
  }
  for (const line of listing.lines) channel.output(`${layOut(line, DEFAULT_LAYOUT)}\n`);
}
