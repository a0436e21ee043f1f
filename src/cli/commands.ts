/** Every command, in the order of `--help`. These files load on each run, so they import their work lazily. */
import type { Command } from './command.js';

export const COMMANDS: readonly Command[] = [];
