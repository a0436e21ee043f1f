/** The `Config` commands. */
import { resolve } from 'node:path';
import { readSource, resolveSources } from '../../pipeline/files.js';
import type { Session } from './session.js';
import type { Status } from './terminal.js';
import { nodeFiles } from '../../host/node/files.js';

const USUAL_CONFIGURATION = 'sources.cfg';
/** A file with any other name is read as a list, as in Twelf. */
const SOURCE_FILE = /\.(elf|thm|quy)$/i;

/** The list of files is fixed here, and their text is read at each load. A failure keeps the earlier list. */
export function readConfiguration(session: Session, path = USUAL_CONFIGURATION): Status {
  const { sources, configs, diagnostics } = resolveSources(nodeFiles, [path], undefined, !SOURCE_FILE.test(path));
  for (const config of configs) session.announcing(config.path, () => undefined);
  for (const diagnostic of diagnostics) session.report(diagnostic);
  if (diagnostics.length > 0) return 'ABORT';
  session.settings.configuration = { directory: process.cwd(), paths: sources.map((source) => source.path) };
  session.terminal.send({ kind: 'settings', settings: session.settings });
  session.loadedFiles.length = 0;
  return 'OK';
}

/** Loads from the first file that has changed or has not been loaded, after taking back what it and later loads added. */
export function appendConfiguration(session: Session): Status {
  if (!session.settings.configuration && readConfiguration(session) === 'ABORT') return 'ABORT';
  const { directory, paths } = session.settings.configuration!;
  const { development, loadedFiles } = session;
  for (const [index, path] of paths.entries()) {
    const source = readSource(nodeFiles, directory === process.cwd() ? path : resolve(directory, path));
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
