/** A task's side of its thread. */
import type { Host, Link } from '../../host/host.js';
import { measureHeapBy } from '../../kernel/failure.js';
import { isStackOverflow, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Channel, Conversation, Task } from './channel.js';
import { type FromTask, MOST_UNREAD_OUTPUT, pack, type Packed, type Start, type ToTask, unpack } from './protocol.js';

/** Runs the task that the starter asks for. A host's threads do nothing but call this. */
export function serveTask(host: Host, link: Link, load: (name: string) => Promise<Task<never, unknown>>): void {
  const known: Source[] = [];
  const inbox: never[] = [];
  let inputs: unknown[];
  let logging = false;
  let unread = 0;
  let current: Span | undefined;
  let wake = (): void => undefined;
  const send = (message: FromTask): void => link.send(pack(message, known));

  const channel: Conversation<never> = {
    host,
    inbox,
    deliver: link.deliver,
    setStatus: link.setStatus,
    send: (message) => send({ kind: 'own', message }),
    arrival: () => new Promise((resolve) => (inbox.length > 0 ? resolve() : (wake = resolve))),
    diagnostic: (diagnostic) => send({ kind: 'diagnostic', diagnostic }),
    log: (...entry) => logging && send({ kind: 'log', entry }),
    input<Value>(read: () => Value) {
      if (inputs.length > 0) return inputs.shift() as Value;
      const value = read();
      send({ kind: 'input', value });
      return value;
    },
    output(text) {
      send({ kind: 'output', text });
      for (unread += text.length; unread > MOST_UNREAD_OUTPUT && link.deliver;) link.deliver(true);
    },
    stage(label, sources) {
      current = undefined;
      link.setStatus([0]);
      send({ kind: 'stage', label, sources });
    },
    working(span) {
      current = span;
      if (!known.includes(span.source)) send({ kind: 'source', source: span.source });
      link.setStatus([known.indexOf(span.source) + 1, span.start, span.end]);
    },
    async ask(prompt) {
      send({ kind: 'ask', prompt });
      await channel.arrival();
      return inbox.shift();
    },
  };

  async function run(start: Start): Promise<void> {
    [inputs, logging] = [[...start.inputs], start.logging];
    try {
      send({ kind: 'result', result: await (await load(start.task))(start.request as never, channel) });
    } catch (error) {
      send({ kind: 'stopped', diagnostic: asProblem(error, channel).toDiagnostic(current) });
    }
  }

  measureHeapBy(host.heap);
  link.listen((received) => {
    const message = received as Exclude<ToTask, Start> | Packed;
    if ('added' in message) return void run(unpack(message, known));
    if (message.kind === 'read') return void (unread -= message.characters);
    inbox.push(message.message as never);
    wake();
  });
}

export function asProblem(error: unknown, channel: Channel): Problem {
  if (error instanceof Problem) return error;
  if (isStackOverflow(error)) {
    return new Problem('limit/nesting', 'a term is nested too deeply for the stack');
  }
  channel.log('info', 'internal error', { stack: String(error instanceof Error ? error.stack : error) });
  return new Problem('internal/error', `totalf failed: ${String(error).split('\n')[0]}`, undefined, {
    notes: ['This is a bug in totalf. `--log-level info` shows where it happened.'],
  });
}
