/** Measures `verify --total --watch` from outside: from saving an edited clause to the end of the report. */
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Measurement, RunFailed } from './measure.js';
import type { Group } from './rows.js';

/** The first unnamed clause of each file gets a name, so its theorem is proved again and no error saves work. */
const EDITED_FILES = {
  early: 'base/nat.thm',
  middle: 'sing/substitution.thm',
  late: 'safety/preservation.thm',
};

/** Each measurement has a new process, and is of its first edit. */
async function timeOfVerdict(launcher: string, original: string, file: string, scratch: string): Promise<Measurement> {
  const copy = join(scratch, 'warm');
  cpSync(original, copy, { recursive: true });
  const text = readFileSync(join(copy, file), 'utf8');
  const edited = text.replace(/^-(?=\s*:)/m, 'edited');
  if (edited === text) throw new RunFailed(`${file} has no unnamed clause`);

  const args = [launcher, 'verify', '--total', '--watch', '--format', 'json', join(copy, 'sources.cfg')];
  const watcher = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const lines = createInterface({ input: watcher.stdout })[Symbol.asyncIterator]();
  const nextReport = async (): Promise<string> => {
    let report = '';
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      report += line.value;
      if (/^(\{.*)?\}$/.test(line.value)) return report;
    }
    throw new RunFailed('verify --watch ended');
  };
  try {
    await nextReport();
    const start = performance.now();
    writeFileSync(join(copy, file), edited);
    const report = await nextReport();
    const seconds = (performance.now() - start) / 1000;
    const { theorems } = JSON.parse(report) as { theorems: { status: string }[] };
    if (theorems.length === 0 || theorems.some(({ status }) => status !== 'certified'))
      throw new RunFailed(`not all theorems are certified after the edit to ${file}`);
    return { seconds, megabytes: 0 };
  } finally {
    watcher.kill();
  }
}

export function warmRuns(launcher: string, inCorpus: (path: string) => string, scratch: string): Group {
  const folder = (): string => inCorpus('TEST/crary/mldef-alpha');
  const edits = Object.entries(EDITED_FILES);
  return {
    runs: {
      cold: () => ({ program: process.execPath, args: [launcher, 'verify', '--total', join(folder(), 'sources.cfg')] }),
      ...Object.fromEntries(
        edits.map(([place, file]) => [place, () => () => timeOfVerdict(launcher, folder(), file, scratch)]),
      ),
    },
    rows: edits.map(([place]) => ({
      name: `warm mldef-alpha verdict, ${place} clause / verify --total`,
      runs: [place, 'cold'],
      figure: ([warm, cold]) => ({
        value: warm.seconds / cold.seconds,
        unit: '×',
        target: 0.2,
        basis: `${warm.seconds.toFixed(2)} s / ${cold.seconds.toFixed(2)} s`,
      }),
    })),
  };
}
