/** The server's task: reads commands, and ends each with a status line. */
import { Problem } from '../../language/diagnostics/problem.js';
import { loadExtensions } from '../../pipeline/extensions.js';
import type { Conversation } from '../../services/tasks/channel.js';
import { runCommand, VERSION_LINE } from './commands.js';
import type { Message, Reply, ServerRequest } from './protocol.js';
import { Session } from './session.js';
import { initialSettings } from './settings.js';
import { Interrupted, Refusal, type Status, Terminal } from './terminal.js';

function report(error: unknown, session: Session): void {
  const { terminal } = session;
  if (error instanceof Interrupted) terminal.acknowledgeInterrupt();
  else if (error instanceof Problem) session.report(error.toDiagnostic());
  else if (error instanceof Refusal) terminal.line(`Server error: ${error.message}`);
  else if (error instanceof RangeError) terminal.line(`Server error: a term is too large: ${error.message}`);
  else terminal.line(`Server error: totalf failed: ${String(error)}`);
}

/** Skips blank lines. Undefined at the end of the input. */
function readCommand(session: Session): string | undefined {
  for (;;) {
    try {
      const line = session.terminal.readLine()?.trim();
      if (line !== '') return line;
    } catch (error) {
      report(error, session);
      session.terminal.status('OK');
    }
  }
}

function perform(line: string, session: Session): Status {
  try {
    return runCommand(line, session);
  } catch (error) {
    report(error, session);
    return 'ABORT';
  }
}

export async function serveCommands(
  { cells, restart }: ServerRequest,
  channel: Conversation<Reply, Message>,
): Promise<true> {
  // The loop below never yields, and any command may bring any text.
  await loadExtensions();
  const terminal = new Terminal(channel, cells);
  const session = new Session(terminal, restart?.settings ?? initialSettings());
  if (restart) terminal.line(`\nServer error: ${restart.reason}. The signature is now empty: load it again.`);
  else terminal.line(VERSION_LINE);
  for (let status: Status = restart ? 'ABORT' : 'OK'; !session.hasEnded;) {
    terminal.send({ kind: 'settings', settings: session.settings });
    terminal.status(status);
    const line = readCommand(session);
    if (line === undefined) break;
    status = perform(line, session);
  }
  terminal.flush();
  return true;
}
