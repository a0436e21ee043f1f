/** The `Config` commands. */
import { resolve } from 'node:path';
import { readSource, resolveSources } from '../../pipeline/files.js';
import type { Session } from './session.js';
import type { Configuration } from './settings.js';
import type { Status } from './terminal.js';
import { nodeFiles } from '../../host/node/files.js';

const USUAL_CONFIGURATION = 'sources.cfg';
/** A file with any other name is read as a list, as in Twelf. */
const SOURCE_FILE = /\.(elf|thm|quy)$/i;

function configure(session: Session, configuration: Configuration): void {
  session.settings.configuration = configuration;
  session.terminal.send({ kind: 'settings', settings: session.settings });
  session.loadedFiles.length = 0;
}

function locate({ directory }: Configuration, path: string): string {
  return directory === process.cwd() ? path : resolve(directory, path);
}

/**
 * The list of files is fixed here, and their text is read at each load. Clients send a load without waiting for the
 * answer, so `path` becomes the configuration even if it cannot be read: no load may fall back on another.
 */
export function readConfiguration(session: Session, path = USUAL_CONFIGURATION): Status {
  configure(session, { directory: process.cwd(), list: path, paths: undefined });
  const { sources, configs, diagnostics } = resolveSources(nodeFiles, [path], undefined, !SOURCE_FILE.test(path));
  for (const config of configs) session.announcing(config.path, () => undefined);
  for (const diagnostic of diagnostics) session.report(diagnostic);
  if (diagnostics.length > 0) return 'ABORT';
  configure(session, { directory: process.cwd(), list: path, paths: sources.map((source) => source.path) });
  return 'OK';
}

/** Loads from the first file that has changed or has not been loaded, after taking back what it and later loads added. */
export function appendConfiguration(session: Session): Status {
  const given = session.settings.configuration;
  if (!given?.paths && readConfiguration(session, given && locate(given, given.list)) === 'ABORT') return 'ABORT';
  const configuration = session.settings.configuration!;
  const { development, loadedFiles } = session;
  for (const [index, path] of configuration.paths!.entries()) {
    const source = readSource(nodeFiles, locate(configuration, path));
    const earlier = loadedFiles.at(index);
    if (earlier?.text === source.text) continue;
    if (earlier) development.cutBack(earlier.mark);
    loadedFiles.length = index;
    loadedFiles.push({ mark: development.mark(), text: undefined });
    if (session.loadFile(source) === 'ABORT') return 'ABORT';
    loadedFiles[index].text = source.text;
  }
  return 'OK';
}

export function loadConfiguration(session: Session): Status {
  session.reset();
  return appendConfiguration(session);
}
