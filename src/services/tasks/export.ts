import { isError } from '../../language/diagnostics/problem.js';
import type { Channel } from './channel.js';
import type { ExportChoice, Exporter, ExportTarget } from './export-targets.js';
import { libraryFilesOf, load, type LoadRequest } from './load.js';

/** Each is loaded only when it is asked for. */
const EXPORTERS: Record<ExportTarget, () => Promise<Exporter>> = {
  latex: async () => (await import('./export-latex.js')).exportLatex,
  beluga: async () => (await import('./export-beluga.js')).exportBeluga,
};

export interface ExportRequest extends LoadRequest, ExportChoice {
  readonly target: ExportTarget;
}

/** Undefined unless every declaration is accepted: a part of a development could be taken for the whole. */
export async function exportDevelopment(request: ExportRequest, channel: Channel): Promise<string | undefined> {
  const development = await load(request, channel, { output: () => undefined });
  if (!development || development.diagnostics.some(isError)) return undefined;
  for (const warning of development.closingWarnings) channel.diagnostic(warning);
  channel.stage('Exporting', []);
  const exporter = await EXPORTERS[request.target]();
  return exporter(development, request, libraryFilesOf(development, channel), (warning) => channel.diagnostic(warning));
}
