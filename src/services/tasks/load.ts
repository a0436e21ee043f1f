/** Loads a development inside a task. */
import { asReported } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Development, type DevelopmentOptions } from '../../pipeline/development.js';
import { resolveSources } from '../../pipeline/files.js';
import type { Channel } from './channel.js';

export interface LoadRequest {
  readonly paths: readonly string[];
  /** Text that stands in for some of the files, which need not exist. */
  readonly texts?: readonly { readonly path: string; readonly text: string }[];
  readonly unsafe?: boolean;
  readonly verbose?: boolean;
}

/** Undefined, with a diagnostic for each, if some files cannot be read. */
export function readSources(request: LoadRequest, channel: Channel): readonly Source[] | undefined {
  const { files } = channel.host;
  const texts = new Map(request.texts?.map(({ path, text }) => [files.paths.resolve(path), text]));
  const { sources, diagnostics } = channel.input(() => resolveSources(files, request.paths, (path) => texts.get(path)));
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  return diagnostics.length > 0 ? undefined : sources;
}

/** Sends output, progress and diagnostics as they come. Undefined, with nothing checked, if a file cannot be read. */
export function load(
  request: LoadRequest,
  channel: Channel,
  options: DevelopmentOptions = {},
): Development | undefined {
  const sources = readSources(request, channel);
  if (!sources) return undefined;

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
