/** Every command, in the order of `--help`. These files load on each run, so they import their work lazily. */
import type { Command } from './command.js';
import { explain } from './commands/explain.js';
import { pin } from './commands/pin.js';
import { verify } from './commands/verify.js';

export const COMMANDS: readonly Command[] = [verify, pin, explain];
