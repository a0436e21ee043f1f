/** Runs whole processes, cold, and takes their wall time and peak memory. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly input?: string;
  /** For a program whose exit status does not tell: output that means failure. */
  readonly failure?: RegExp;
  /** For input that is wrong on purpose: whether the output has the errors. The exit status must then be 1. */
  readonly isRejection?: (output: string) => boolean;
}

export interface Measurement {
  readonly seconds: number;
  /** Known for Node programs only, and zero for others. */
  readonly megabytes: number;
}

/** A command, or a function that makes a measurement of its own. */
export type Run = Command | (() => Promise<Measurement>);

/** Loaded into every Node process of a run; threads count towards their process. */
const MEMORY_PROBE = `if (require('node:worker_threads').isMainThread) process.on('exit', () =>
  require('node:fs').appendFileSync(process.env.TOTALF_BENCH_MEMORY, process.resourceUsage().maxRSS + '\\n'));`;

export class RunFailed extends Error {}

function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A run that fails is an error: its time would say nothing. */
function measureCommand(command: Command, scratch: string): Measurement {
  const [probe, log] = [join(scratch, 'probe.cjs'), join(scratch, 'memory.txt')];
  writeFileSync(probe, MEMORY_PROBE);
  writeFileSync(log, '');
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(probe)}`, TOTALF_BENCH_MEMORY: log };
  const start = performance.now();
  const run = spawnSync(command.program, command.args, { input: command.input ?? '', env, maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - start) / 1000;
  const name = [command.program, ...command.args].join(' ');
  if (run.error) throw new RunFailed(`${name}: ${run.error.message}`);
  const output = run.stdout.toString() + run.stderr.toString();
  const isAsExpected = command.isRejection ? run.status === 1 && command.isRejection(output) : run.status === 0;
  if (!isAsExpected || command.failure?.test(output)) throw new RunFailed(`${name} failed:\n${output.slice(-600)}`);
  const kilobytes = readFileSync(log, 'utf8')
    .split('\n')
    .reduce((sum, line) => sum + Number(line), 0);
  return { seconds, megabytes: kilobytes / 1024 };
}

export async function measureOnce(run: Run, scratch: string): Promise<Measurement> {
  return typeof run === 'function' ? run() : measureCommand(run, scratch);
}

/** The medians of `runs` rounds. Each round runs every command once, so that a drift in load affects all alike. */
export async function measureInTurn(commands: readonly Run[], runs: number, scratch: string): Promise<Measurement[]> {
  const rounds = Array.from({ length: runs }, (): Measurement[] => []);
  for (const round of rounds) for (const command of commands) round.push(await measureOnce(command, scratch));
  return commands.map((_, index) => ({
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: median(rounds.map((round) => round[index].megabytes)),
  }));
}
