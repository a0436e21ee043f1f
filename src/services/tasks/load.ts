/** Loads a development inside a task. */
import type { SourceReader } from '../../extensions/modules/reading.js';
import { asReported, type Diagnostic, Problem, problemsOf } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import { Development, type DevelopmentOptions } from '../../pipeline/development.js';
import { loadExtensionsFor } from '../../pipeline/extensions.js';
import { withReadFiles } from '../../pipeline/read-files.js';
import { isBullPath, isInLibrary, resolveSources, sourceReader, type TextOverride } from '../../pipeline/files.js';
import type { Channel } from './channel.js';
import type { Trust } from '../../pipeline/trust.js';

export interface LoadRequest {
  readonly paths: readonly string[];
  /** Text that stands in for some of the files, which need not exist. */
  readonly texts?: readonly { readonly path: string; readonly text: string }[];
  readonly unsafe?: Trust;
  readonly verbose?: boolean;
  readonly withTimings?: boolean;
}

function overrideOf(request: LoadRequest, { host }: Channel): TextOverride {
  const texts = new Map(request.texts?.map(({ path, text }) => [host.files.paths.resolve(path), text]));
  return (path) => texts.get(path);
}

/** For `%read`. Each file is read once, however often the task loads its sources or starts again. */
function readerFor(request: LoadRequest, channel: Channel): SourceReader {
  const reader = sourceReader(channel.host.files, channel.host.library, overrideOf(request, channel));
  const attempt = (path: string): Source | Diagnostic => {
    try {
      return reader.read(path);
    } catch (error) {
      return problemsOf(error)[0].toDiagnostic();
    }
  };
  const known = new Map<string, Source | Diagnostic>();
  return {
    ...reader,
    read(path) {
      const found = known.get(path) ?? channel.input(() => attempt(path));
      known.set(path, found);
      if (found instanceof Source) return found;
      throw new Problem(found.code, found.message, undefined, { notes: found.notes });
    },
  };
}

export interface Input {
  readonly sources: readonly Source[];
  readonly reader: SourceReader;
}

/** In either language. Undefined, with a diagnostic for each, if some files cannot be read. */
export function readInput(request: LoadRequest, channel: Channel): Input | undefined {
  const { files } = channel.host;
  const { sources, diagnostics } = channel.input(() =>
    resolveSources(files, request.paths, overrideOf(request, channel)),
  );
  for (const diagnostic of diagnostics) channel.diagnostic(diagnostic);
  return diagnostics.length > 0 ? undefined : { sources, reader: readerFor(request, channel) };
}

/** Loads the extensions that the files use. False, with a diagnostic, if a file is not Twelf's. */
async function prepare({ sources, reader }: Input, channel: Channel): Promise<boolean> {
  const files = withReadFiles(sources, reader);
  const bull = [...sources, ...files].find(({ path }) => isBullPath(path));
  if (bull) {
    const message = `${bull.path} is in Bull's language, which only \`totalf verify\` reads, and not beside Twelf files`;
    channel.diagnostic(new Problem('usage/invalid', message).toDiagnostic());
  } else await loadExtensionsFor(files);
  return !bull;
}

/** Twelf files, ready to be checked. Undefined, with diagnostics, if they cannot be. */
export async function readSources(request: LoadRequest, channel: Channel): Promise<Input | undefined> {
  const input = readInput(request, channel);
  return input && (await prepare(input, channel)) ? input : undefined;
}

/** The files that it took from the standard library with `%read`. */
export function libraryFilesOf({ reading }: Development, { host }: Channel): Set<Source> {
  return new Set(reading.reads.flatMap(({ source }) => (source && isInLibrary(host, source.path) ? [source] : [])));
}

/** Sends output, progress and diagnostics as they come. Undefined, with nothing checked, if a file cannot be read. */
export async function load(
  request: LoadRequest,
  channel: Channel,
  options: DevelopmentOptions = {},
): Promise<Development | undefined> {
  const input = readInput(request, channel);
  return input && loadInput(input, request, channel, options);
}

/** As `load`, for files that have been read. */
export async function loadInput(
  input: Input,
  request: LoadRequest,
  channel: Channel,
  options: DevelopmentOptions = {},
): Promise<Development | undefined> {
  if (!(await prepare(input, channel))) return undefined;
  const { sources, reader } = input;

  let sent = 0;
  function sendNewDiagnostics(): void {
    while (sent < development.diagnostics.length)
      channel.diagnostic(asReported(development.diagnostics[sent++], request.verbose));
  }
  const development = new Development({
    unsafe: request.unsafe,
    reader,
    output: channel.output,
    onDeclaration(span) {
      sendNewDiagnostics();
      channel.working(span);
    },
    ...options,
  });
  development.facts.timings.isOn = request.withTimings ?? false;
  channel.stage('Checking', sources);
  for (const source of sources) {
    channel.log('debug', 'loading', { path: source.path, characters: source.text.length });
    development.load(source);
    sendNewDiagnostics();
  }
  channel.log('info', 'loaded', { files: sources.length, constants: development.signature.constants.length });
  return development;
}
