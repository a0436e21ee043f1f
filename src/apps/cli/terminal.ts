/** Standard output and standard error: colour, the progress bar, and ending cleanly. */
import { coloured, type Paint, plain, visible } from '../../output/report/style.js';
import type { Progress } from '../../services/tasks/run-task.js';

const QUIET_START_MS = 500;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

/** As a shell reports a process that these signals ended. Neither may look like a verdict. */
const INTERRUPTED = 130;
const PIPE_CLOSED = 141;

let barIsShown = false;

export function paintFor(stream: { readonly isTTY?: boolean }, environment = process.env): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = environment;
  if (NO_COLOR) return plain;
  if (FORCE_COLOR) return FORCE_COLOR === '0' || FORCE_COLOR === 'false' ? plain : coloured;
  return stream.isTTY && TERM !== 'dumb' ? coloured : plain;
}

function eraseBar(): void {
  if (barIsShown) process.stderr.write(ERASE_LINE);
  barIsShown = false;
}

export function print(text: string): void {
  eraseBar();
  process.stdout.write(text);
}

export function printError(text: string): void {
  eraseBar();
  process.stderr.write(text);
}

/** Resolves once all that was written to `stream` has left the process, or cannot. */
function flushed(stream: NodeJS.WriteStream): Promise<Error | null | undefined> {
  return new Promise((resolve) => stream.write('', resolve));
}

/** For output that may have no end: if the reader is behind, returns a promise of its catching up. */
export function printPaced(text: string): Promise<void> | undefined {
  print(text);
  return process.stdout.writableNeedDrain ? flushed(process.stdout).then(() => undefined) : undefined;
}

/** JSON leaves some characters as they are that a terminal would obey. Escaping them changes no value. */
export function visibleJson(json: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return json.replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape);
}

/** Draws a bar on standard error once a run has lasted a while, if that is a terminal. */
export function showProgress({ label, fraction, path = '' }: Progress): void {
  if (performance.now() < QUIET_START_MS || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const filled = Math.round(fraction * BAR_WIDTH);
  const bar = `${label} [${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${`${Math.floor(100 * fraction)}`.padStart(3)}% `;
  const columns = (process.stderr.columns || 80) - 1;
  const room = columns - bar.length;
  process.stderr.write(ERASE_LINE + (room > 0 ? bar + visible(path).slice(-room) : bar.slice(0, columns)));
  barIsShown = true;
}

/** Ends the process on Ctrl-C. A command that treats Ctrl-C otherwise removes this listener. */
export function exitOnInterrupt(): never {
  printError('Interrupted: no verdict\n');
  process.exit(INTERRUPTED);
}

export function endCleanlyWhenCutOff(noVerdict: number): void {
  process.on('SIGINT', exitOnInterrupt);
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(PIPE_CLOSED);
    printError(`totalf: cannot write to standard output: ${error.message}\n`);
    process.exit(noVerdict);
  });
}

/** Ends the process once its output is written. */
export async function exit(status: number): Promise<void> {
  eraseBar();
  process.exitCode = status;
  const [failure] = await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  if (!failure) process.exit();
}
