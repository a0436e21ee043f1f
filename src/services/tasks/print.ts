import { isError } from '../../language/diagnostics/problem.js';
import { DEFAULT_LAYOUT, layOut } from '../../output/listing/layout.js';
import { Listing } from '../../output/listing/listing.js';
import type { Channel } from './channel.js';
import { load, type LoadRequest } from './load.js';

/** Prints nothing unless every declaration is accepted: a part of a signature could be taken for the whole. */
export function print(request: LoadRequest & { readonly implicit: boolean }, channel: Channel): void {
  const listing = new Listing(request.implicit);
  const development = load(request, channel, {
    output: () => undefined,
    onDeclared: (declaration, step) => listing.add(declaration, step),
  });
  if (!development || development.diagnostics.some(isError)) return;
  for (const line of listing.lines) channel.output(`${layOut(line, DEFAULT_LAYOUT)}\n`);
}
