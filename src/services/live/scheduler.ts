/** The task `live`: it keeps several developments checked, and attends first to the one that it last heard about. */
import type { Conversation } from '../tasks/channel.js';
import { Checker } from './checker.js';
import { Activity, type Envelope, type Order, type Status } from './protocol.js';

/** How long to work before making room for messages, on a host that cannot deliver them meanwhile. */
const TURN_MS = 20;

export class Scheduler {
  /** The most urgent comes first. */
  private checkers: Checker[] = [];
  private pulse = 0;

  constructor(readonly channel: Conversation<Order, Envelope>) {}

  async run(): Promise<never> {
    for (let turnEnds = 0; ;) {
      const checker = this.mostUrgent();
      if (checker) await checker.work();
      else {
        this.show(Activity.idle, 0);
        await this.channel.arrival();
      }
      if (this.channel.deliver || performance.now() < turnEnds) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turnEnds = performance.now() + TURN_MS;
    }
  }

  /** Hands out the orders that have come, and returns the checker that should work now. */
  mostUrgent(): Checker | undefined {
    this.channel.deliver?.(false);
    for (const order of this.channel.inbox.splice(0)) {
      let checker = this.checkers.find(({ session }) => session === order.session);
      this.checkers = this.checkers.filter((other) => other !== checker);
      if (order.kind === 'update') checker ??= new Checker(this, order.session, order.settings);
      if (order.kind === 'close' || !checker) continue;
      checker.receive(order);
      this.checkers.unshift(checker);
    }
    return this.checkers.find((checker) => checker.hasUrgentWork) ?? this.checkers.find((checker) => checker.hasWork);
  }

  /** False once its session is closed. */
  holds(checker: Checker): boolean {
    return this.checkers.includes(checker);
  }

  putLast(checker: Checker): void {
    this.checkers = [...this.checkers.filter((other) => other !== checker), checker];
  }

  show(activity: number, revision: number, ...subject: number[]): void {
    this.channel.setStatus([++this.pulse, activity, revision, ...subject] satisfies Status);
  }
}

export function live(_: undefined, channel: Conversation<Order, Envelope>): Promise<never> {
  return new Scheduler(channel).run();
}
