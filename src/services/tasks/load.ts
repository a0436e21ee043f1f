/** Loads a development inside a task. */
import { resolve } from 'node:path';
import { asReported } from '../../language/diagnostics/problem.js';
import { Development, type DevelopmentOptions } from '../../pipeline/development.js';
import { resolveSources } from '../../pipeline/files.js';
import type { Channel } from './channel.js';
import { nodeFiles } from '../../host/node/files.js';

export interface LoadRequest {
  readonly paths: readonly string[];
  /** Text that stands in for some of the files, which need not exist. */
  readonly texts?: readonly { readonly path: string; readonly text: string }[];
  readonly unsafe?: boolean;
  readonly verbose?: boolean;
}

/** Sends output, progress and diagnostics as they come. Undefined, with nothing checked, if a file cannot be read. */
export function load(
  request: LoadRequest,
  channel: Channel,
  options: DevelopmentOptions = {},
): Development | undefined {
  const texts = new Map(request.texts?.map(({ path, text }) => [resolve(path), text]));
  const { sources, diagnostics } = resolveSources(nodeFiles, request.paths, (path) => texts.get(path));
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  if (diagnostics.length > 0) return undefined;

  let sent = 0;
  function sendNewDiagnostics(): void {
    while (sent < development.diagnostics.length)
      channel.diagnostic(asReported(development.diagnostics[sent++], request.verbose));
  }
  const development = new Development({
    unsafe: request.unsafe,
    output: channel.output,
    onDeclaration(span) {
      sendNewDiagnostics();
      channel.working(span);
    },
    ...options,
  });
  channel.stage('Checking', sources);
  for (const source of sources) {
    channel.log('debug', 'loading', { path: source.path, characters: source.text.length });
    development.load(source);
    sendNewDiagnostics();
  }
  channel.log('info', 'loaded', { files: sources.length, constants: development.signature.constants.length });
  return development;
}
