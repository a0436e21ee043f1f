/** Which development of a `totalf.json` a command line means. */
import { nodeFiles } from '../../host/node/files.js';
import { nodeHost } from '../../host/node/host.js';
import { resolveSources, sourceReader } from '../../pipeline/files.js';
import { withReadFiles } from '../../pipeline/read-files.js';
import type { Project, ProjectDevelopment } from '../../services/gate/project.js';
import { usageError } from './command.js';

const NAME = /[^\s:.()[\]{}%"]+(?:\.\.?[^\s:.()[\]{}%"]+)*/g;
/** A name before a colon, where a declaration may start. Nothing is parsed, since this only chooses what to check. */
const DECLARED = /(?:^|\.\s|%theorem|%abbrev|%struct|%sig)[ \t]*([^\s:.()[\]{}%"]+)\s*[:=]/gm;

function namesDeclaredIn({ paths }: ProjectDevelopment): string[] {
  const sources = withReadFiles(resolveSources(nodeFiles, paths).sources, sourceReader(nodeFiles, nodeHost.library));
  return sources.flatMap(({ text }) => Array.from(text.matchAll(DECLARED), ([, name]) => name));
}

/** The one that is `named`; else the only one; else the only one to require, or to declare, the names in `about`. */
export function chooseDevelopment(
  { developments, path }: Project,
  named: string | undefined,
  about: string,
): ProjectDevelopment {
  const choices = `Its developments are: ${developments.map(({ name }) => name).join(', ')}.`;
  if (named !== undefined) {
    const found = developments.find(({ name }) => name === named);
    if (!found) throw usageError(`${path} has no development ${named}`, choices);
    return found;
  }
  if (developments.length === 1) return developments[0];
  const names = about.match(NAME) ?? [];
  const requiring = developments.filter(({ requirements }) =>
    names.every((name) => requirements.some((required) => required.name === name)),
  );
  if (requiring.length === 1) return requiring[0];
  const declared = developments.map((development) => new Set(namesDeclaredIn(development)));
  const known = names.flatMap((name) => name.split('.')).filter((name) => declared.some((some) => some.has(name)));
  const declaring = developments.filter((_, index) => known.every((name) => declared[index].has(name)));
  if (declaring.length === 1) return declaring[0];
  throw usageError(`choose a development of ${path} with --development NAME`, choices);
}
