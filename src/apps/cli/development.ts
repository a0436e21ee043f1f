/** What a command that works on one development takes, and where it finds it when no path is given. */
import { nodeFiles } from '../../host/node/files.js';
import { type OptionValues, usageError } from './command.js';
import type { Trust } from '../../pipeline/trust.js';

export const PATHS = {
  count: 'many',
  describe: 'Source files, .cfg files, or folders with a sources.cfg, in order. Without any, totalf.json names them',
} as const;

export const CONFIG_OPTION = {
  config: { type: 'string', describe: 'Use this file in place of the nearest totalf.json' },
} as const;

export const DEVELOPMENT_OPTIONS = {
  unsafe: { type: 'flag', describe: 'Allow %trustme, %assert, %thaw and %reopen' },
  ...CONFIG_OPTION,
  development: { type: 'string', describe: 'Use only this development of totalf.json' },
} as const;

type Values = OptionValues<typeof DEVELOPMENT_OPTIONS> & { readonly paths: readonly string[] };

export function requireOneOrigin({ paths, config, development }: Values): void {
  if (paths.length > 0 && (config ?? development) !== undefined)
    throw usageError(`give either paths or --${config === undefined ? 'development' : 'config'}`);
}

/** `about` is the theorem or the goal that the command names. It tells apart the developments of `totalf.json`. */
export async function developmentOf(values: Values, about = ''): Promise<{ paths: readonly string[]; unsafe: Trust }> {
  requireOneOrigin(values);
  if (values.paths.length > 0) return { paths: values.paths, unsafe: values.unsafe };
  const { Project } = await import('../../services/gate/project.js');
  const { chooseDevelopment } = await import('./project-choice.js');
  const { paths, unsafe } = chooseDevelopment(new Project(nodeFiles, values.config), values.development, about);
  return { paths, unsafe: values.unsafe || unsafe };
}
