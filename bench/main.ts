/** `npm run bench`: prints each figure beside its target. Exits 1 if one misses it or could not be measured. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measureInTurn, measureOnce, RunFailed } from './measure.js';
import { type Group, groups, type Row } from './rows.js';

const USAGE = `npm run bench -- --corpus DIR --twelf PATH --baseline DIR [--only TEXT]… [--runs N] [--list]
  --corpus    a Twelf checkout
  --twelf     a twelf-server executable
  --baseline  a built checkout of release 1.0
  --only      the rows whose name contains every word of TEXT; may be repeated
  --runs      how many runs each median is taken over (5)
  --list      print the rows' names, and measure nothing`;

interface Options {
  readonly corpus?: string;
  readonly twelf?: string;
  readonly baseline?: string;
  readonly only?: readonly string[];
  readonly runs?: string;
  readonly list?: boolean;
}

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

function readOptions(): Options {
  const text = { type: 'string' } as const;
  try {
    return parseArgs({
      options: {
        corpus: text,
        twelf: text,
        baseline: text,
        only: { ...text, multiple: true },
        runs: text,
        list: { type: 'boolean' },
      },
    }).values;
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

/** npm runs scripts in the package's folder, and says where the user was. */
function fromUser(path: string | undefined): string | undefined {
  return path === undefined ? undefined : resolve(process.env.INIT_CWD ?? '.', path);
}

/** Prints the rows, and returns whether all met their targets. */
async function report(group: Group, rows: readonly Row[], runs: number, scratch: string): Promise<boolean> {
  const names = [...new Set(rows.flatMap((row) => row.runs))];
  const commands = names.map((name) => group.runs[name]());
  for (const [name, first] of Object.entries(group.after ?? {})) {
    if (names.includes(name)) await measureOnce(group.runs[first](), scratch);
  }
  const measurements = await measureInTurn(commands, runs * (group.roundsPerRun ?? 1), scratch);
  const verdicts = rows.map((row) => {
    const { value, unit, target, basis } = row.figure(row.runs.map((name) => measurements[names.indexOf(name)]));
    const met = value <= target;
    const figure = `${value.toFixed(unit === '×' ? 2 : 0)} ${unit}`.padStart(8);
    const limit = `${target} ${unit}`.padStart(8);
    console.log(`${row.name.padEnd(54)}${figure}  at most${limit}  ${met ? 'met   ' : 'MISSED'}  ${basis}`);
    return met;
  });
  return verdicts.every(Boolean);
}

async function main(scratch: string, options: Options, runs: number): Promise<number> {
  const isChosen = (row: Row): boolean =>
    options.only?.some((text) => text.split(/\s+/).every((word) => row.name.includes(word))) ?? true;
  const setting = {
    root: process.cwd(),
    corpus: fromUser(options.corpus),
    twelf: fromUser(options.twelf),
    baseline: fromUser(options.baseline),
    scratch,
  };
  const chosen = groups(setting)
    .map((group) => ({ group, rows: group.rows.filter(isChosen) }))
    .filter(({ rows }) => rows.length > 0);
  if (chosen.length === 0) {
    console.error('No row has such a name; --list shows them.');
    return 2;
  }
  if (options.list) {
    for (const row of chosen.flatMap(({ rows }) => rows)) console.log(row.name);
    return 0;
  }
  console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus().at(0)?.model}; medians of ${runs} runs`);
  let status = 0;
  for (const { group, rows } of chosen) {
    try {
      if (!(await report(group, rows, runs, scratch))) status = 1;
    } catch (error) {
      if (!(error instanceof RunFailed)) throw error;
      for (const row of rows) console.log(`${row.name.padEnd(54)}NOT MEASURED`);
      console.error(error.message);
      status = 1;
    }
  }
  return status;
}

const options = readOptions();
const runs = Number(options.runs ?? 5);
if (!Number.isInteger(runs) || runs < 1) refuse('--runs takes a positive whole number.');
const scratch = mkdtempSync(join(tmpdir(), 'totalf-bench-'));
try {
  process.exitCode = await main(scratch, options, runs);
} finally {
  rmSync(scratch, { recursive: true });
}
