/** The thread in which all open developments are checked. One that is stuck or dead is replaced. */
import type { Host } from '../../host/host.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { RunningTask, type Timer } from '../tasks/run-task.js';
import { Activity, type Envelope, type Order, type Status, timeLimitMessage } from './protocol.js';
import type { Session } from './session.js';

const WATCH_INTERVAL_MS = 250;
/** How long the thread may give no sign of life on a text that has since changed, or beyond the time limit. */
const GRACE_MS = 2000;

export class SharedThread {
  readonly sessions = new Map<number, Session>();
  private task: RunningTask | undefined = undefined;
  private watchdog: Timer | undefined = undefined;
  private numbers = 0;
  private pulse = 0;
  /** How many looks in a row have found the same pulse. Counting them allows for a machine that was asleep. */
  silences = 0;

  constructor(private readonly host: Host) {}

  /** For a session, a revision or a question. */
  newNumber(): number {
    return ++this.numbers;
  }

  /** The session whose present text is being worked on. */
  get busyWith(): Session | undefined {
    return [...this.sessions.values()].find(({ revision }) => revision === this.task?.status[2]);
  }

  send(order: Order): void {
    (this.task ??= this.start()).send(order);
  }

  close(session: number): void {
    this.sessions.delete(session);
    if (this.sessions.size === 0) this.stop();
    else this.task?.send({ kind: 'close', session } satisfies Order);
  }

  /** Fails what is being worked on with `problem`, and goes on with the rest. */
  interrupt(problem: Problem): void {
    if (this.busyWith) this.replace(problem);
  }

  private start(): RunningTask {
    const onMessage = (envelope: Envelope): void => this.sessions.get(envelope.session)?.receive(envelope);
    const onRestart = (): void => this.sessions.forEach((session) => session.startOver());
    this.watchdog = setInterval(() => this.watch(), WATCH_INTERVAL_MS);
    return new RunningTask('live', undefined, { host: this.host, onMessage, onRestart }, ({ diagnostics }) =>
      this.replace(new Problem(diagnostics.at(-1)!.code, diagnostics.at(-1)!.message)),
    );
  }

  private stop(): void {
    clearInterval(this.watchdog);
    this.task?.stop();
    this.task = undefined;
  }

  /** Most long work has checkpoints. This is for the rest, such as an equation with exponentially large sides. */
  private watch(): void {
    const [pulse, activity, revision] = Array.from(this.task!.status);
    this.silences = pulse === this.pulse && activity !== Activity.idle && revision !== 0 ? this.silences + 1 : 0;
    this.pulse = pulse;
    const { seconds = Infinity } = this.busyWith?.settings ?? { seconds: 0 };
    if (this.silences * WATCH_INTERVAL_MS >= GRACE_MS + 1000 * seconds)
      this.replace(new Problem('limit/timeout', timeLimitMessage(seconds)));
  }

  /** Starts again without what the thread was doing. What it was doing to an earlier text may go well on the present one. */
  private replace(problem: Problem): void {
    const status = Array.from(this.task!.status) as Status;
    const culprit = this.busyWith;
    this.stop();
    for (const session of [...this.sessions.values()]) {
      if (status[2] === 0 || (session === culprit && !session.abandon(status, problem))) session.giveUp(problem);
      else session.startOver();
    }
  }
}
