/** Every command, in the order of `--help`. These files load on each run, so they import their work lazily. */
import type { Command, ListedCommand } from './command.js';
import { check } from './commands/check.js';
import { explain } from './commands/explain.js';
import { exportCommand } from './commands/export.js';
import { lsp } from './commands/lsp.js';
import { pin } from './commands/pin.js';
import { print } from './commands/print.js';
import { prove } from './commands/prove.js';
import { query } from './commands/query.js';
import { refute } from './commands/refute.js';
import { run } from './commands/run.js';
import { server } from './commands/server.js';
import { show } from './commands/show.js';
import { verify } from './commands/verify.js';

/** Each command is in the part of the manual that has its page. */
const GROUPS: Record<string, readonly Command[]> = {
  'Getting started': [verify],
  'Everyday use': [explain, lsp, query, refute, prove, pin, exportCommand],
  'Certificates and reference': [check, show, run, print, server],
};

export const COMMANDS: readonly ListedCommand[] = Object.entries(GROUPS).flatMap(([group, commands]) =>
  commands.map((command) => ({ ...command, group })),
);
