/** Gives theorems to the kernel as they are proved, and keeps its results while a development changes. */
import type { Host } from '../../host/host.js';
import { Failure } from '../../kernel/failure.js';
import { isStackOverflow } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import type { Signature } from '../../language/lf/signature.js';
import type { TheoremEntry } from '../../pipeline/theorems.js';
import type { Theorem } from '../../totality/evidence.js';
import { Instalments } from '../../totality/m2/instalments.js';
import { type Balance, type Closing, type Instalment, Ledger } from '../../totality/m2/ledger.js';
import { Uncertifiable } from '../../totality/m2/uncertifiable.js';
import type { Conversation } from './channel.js';
import { RunningTask } from './run-task.js';

/** In characters of source. Below it, starting a thread takes longer than the kernel does. */
export const LEAST_SIZE_FOR_KERNEL_THREAD = 200_000;
export const THEOREMS_PER_INSTALMENT = 24;
/** A kept ledger is begun anew when revisions have added as many terms as it first had, and this many. */
const SPARE_TERMS = 10_000;

type Phases = Record<'extraction' | 'kernel', number>;

/** A ledger, in this thread or in another. Where that fails, these throw or give no balance. */
interface Keeper {
  add(instalment: Instalment): void;
  close(closing: Closing): Balance | Promise<Balance | undefined>;
  stop?(): void;
}

/** All but the terms cross as JSON, which is several times cheaper than a structured clone. */
type Message = { readonly terms: Int32Array; readonly rest: string } | Closing;

/** The task of the kernel's thread. */
export async function keepLedger(_: object, channel: Conversation<Message>): Promise<Balance> {
  const ledger = new Ledger();
  for (;;) {
    await channel.arrival();
    const message = channel.inbox.shift()!;
    if (!('terms' in message)) return ledger.close(message);
    ledger.add({ ...(JSON.parse(message.rest) as Omit<Instalment, 'terms'>), terms: message.terms });
  }
}

function keeperInThread(host: Host): Keeper {
  let finish: (balance?: Balance) => void;
  const balance = new Promise<Balance | undefined>((resolve) => (finish = resolve));
  const options = { host, onRestart: () => finish() };
  const task = new RunningTask<Balance>('keepLedger', {}, options, ({ result }) => finish(result));
  return {
    add: ({ terms, ...rest }) => task.send({ terms, rest: JSON.stringify(rest) } satisfies Message),
    close(closing) {
      task.send(closing satisfies Message);
      return balance;
    },
    stop: () => task.stop(),
  };
}

function isEmpty({ terms, constants, blocks, subordination, groups }: Instalment): boolean {
  return [terms, constants, blocks, subordination, groups].every(({ length }) => length === 0);
}

/** The instalments depend only on the declarations, and not on timing or on where the ledger is. */
export class KernelStream {
  private phases = { extraction: 0, kernel: 0 };
  private readonly waiting: Theorem[] = [];
  private instalments: Instalments | undefined;
  private firstSize = Infinity;

  /** The keeper is dropped at the first thing that goes wrong. */
  constructor(private keeper: Keeper | undefined) {}

  get isWorthKeeping(): boolean {
    return this.keeper !== undefined && (this.instalments?.size ?? 0) <= 2 * this.firstSize + SPARE_TERMS;
  }

  /** Takes the theorems of a declaration that has succeeded. */
  offer(signature: Signature, entries: readonly TheoremEntry[]): void {
    for (const { theorem } of entries) if (theorem) this.waiting.push(theorem);
    if (this.waiting.length >= THEOREMS_PER_INSTALMENT) this.send(signature, this.waiting.splice(0));
  }

  /**
   * The assumptions of each of `theorems`, if the kernel accepts them all in the signature as it is now.
   * The development must not change during a `pause`. If that throws, the work so far is kept.
   */
  async close(
    signature: Signature,
    theorems: readonly Theorem[],
    pause?: () => Promise<void>,
  ): Promise<Map<Theorem, Theorem[]> | undefined> {
    this.extract(signature, (instalments) => instalments.review());
    for (let at = 0; at === 0 || at < theorems.length; at += THEOREMS_PER_INSTALMENT) {
      this.send(signature, theorems.slice(at, at + THEOREMS_PER_INSTALMENT));
      await pause?.();
    }
    const { keeper, instalments } = this;
    if (!keeper || !instalments) return undefined;
    this.firstSize = Math.min(this.firstSize, instalments.size);
    const answer = this.attempt('kernel', () => keeper.close(instalments.closing()));
    const start = performance.now();
    const balance = await answer;
    this.phases.kernel += performance.now() - start;
    if (!balance) this.stop();
    return balance && instalments.assumptionsIn(balance);
  }

  /** The milliseconds that this thread has spent on each, or waited for it, since the last call. */
  takePhases(): Phases {
    const { phases } = this;
    this.phases = { extraction: 0, kernel: 0 };
    return phases;
  }

  stop(): void {
    this.keeper?.stop?.();
    this.keeper = this.instalments = undefined;
  }

  private send(signature: Signature, theorems: readonly Theorem[]): void {
    const instalment = this.extract(signature, (instalments) => instalments.next(theorems));
    if (instalment && !isEmpty(instalment)) this.attempt('kernel', () => this.keeper?.add(instalment));
  }

  private extract<Result>(signature: Signature, work: (instalments: Instalments) => Result): Result | undefined {
    return this.keeper && this.attempt('extraction', () => work((this.instalments ??= new Instalments(signature))));
  }

  private attempt<Result>(phase: keyof Phases, work: () => Result): Result | undefined {
    const start = performance.now();
    try {
      return work();
    } catch (error) {
      this.stop();
      if (error instanceof Failure || error instanceof Uncertifiable || isStackOverflow(error)) return undefined;
      throw error;
    } finally {
      this.phases[phase] += performance.now() - start;
    }
  }
}

/** For one run over `sources`. */
export function streamFor(sources: readonly Source[], jobs: number | undefined, host: Host): KernelStream {
  const isLarge = sources.reduce((size, { text }) => size + text.length, 0) >= LEAST_SIZE_FOR_KERNEL_THREAD;
  const hasThread = isLarge && (jobs ?? host.cores) > 1 && host.mostThreads() > 1;
  return new KernelStream(hasThread ? keeperInThread(host) : new Ledger());
}

const kept = new WeakMap<Signature, KernelStream>();

/** For a development that is judged again after each edit. It lasts as long as `signature`, and only in memory. */
export function keptStream(signature: Signature): KernelStream {
  if (!kept.get(signature)?.isWorthKeeping) kept.set(signature, new KernelStream(new Ledger()));
  return kept.get(signature)!;
}
