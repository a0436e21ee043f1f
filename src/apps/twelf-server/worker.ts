/** The entry point of the server's worker thread: reads commands, and ends each with a status line. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Problem } from '../../language/diagnostics/problem.js';
import { runCommand, VERSION_LINE } from './commands.js';
import type { WorkerData } from './protocol.js';
import { Session } from './session.js';
import { initialSettings } from './settings.js';
import { Interrupted, Refusal, type Status, Terminal } from './terminal.js';

const { cells, restart } = workerData as WorkerData;
const terminal = new Terminal(parentPort as MessagePort, cells);
const session = new Session(terminal, restart?.settings ?? initialSettings());

function report(error: unknown): void {
  if (error instanceof Interrupted) terminal.acknowledgeInterrupt();
  else if (error instanceof Problem) session.report(error.toDiagnostic());
  else if (error instanceof Refusal) terminal.line(`Server error: ${error.message}`);
  else if (error instanceof RangeError) terminal.line(`Server error: a term is too large: ${error.message}`);
  else terminal.line(`Server error: totalf failed: ${String(error)}`);
}

/** Skips blank lines. Undefined at the end of the input. */
function readCommand(): string | undefined {
  for (;;) {
    try {
      const line = terminal.readLine()?.trim();
      if (line !== '') return line;
    } catch (error) {
      report(error);
      terminal.status('OK');
    }
  }
}

function perform(line: string): Status {
  try {
    return runCommand(line, session);
  } catch (error) {
    report(error);
    return 'ABORT';
  }
}

if (restart) terminal.line(`\nServer error: ${restart.reason}. The signature is now empty: load it again.`);
else terminal.line(VERSION_LINE);
for (let status: Status = restart ? 'ABORT' : 'OK'; !session.hasEnded;) {
  terminal.send({ kind: 'settings', settings: session.settings });
  terminal.status(status);
  const line = readCommand();
  if (line === undefined) break;
  status = perform(line);
}
terminal.send({ kind: 'exit' });
