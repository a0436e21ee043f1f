/** What the benchmark measures, and the target for each figure. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { heapAfterEdits, timeOfEdit } from './editing.js';
import { explicitProof, renamedCopies, wideFamily } from './generate.js';
import { type Command, type Measurement, type Run, RunFailed } from './measure.js';
import { timeInPlayground } from './playground.js';
import { warmRuns } from './warm.js';
import { type Shape, SHAPES } from './shapes.js';

export interface Setting {
  readonly root: string;
  readonly corpus: string | undefined;
  readonly twelf: string | undefined;
  /** A built checkout of release 1.0. */
  readonly baseline: string | undefined;
  readonly scratch: string;
}

export interface Figure {
  readonly value: number;
  readonly unit: '×' | 'ms' | 'MB';
  readonly target: number;
  /** The measurements that the figure comes from. */
  readonly basis: string;
}

export interface Row {
  readonly name: string;
  /** Names of runs in the row's group. */
  readonly runs: readonly string[];
  figure(measurements: readonly Measurement[]): Figure;
}

/** Rows whose runs are taken in turn. A run is only set up when a chosen row needs it. */
export interface Group {
  readonly runs: Readonly<Record<string, () => Run>>;
  readonly rows: readonly Row[];
  /** For runs so short that noise would decide a median of few. */
  readonly roundsPerRun?: number;
  /** A run that needs another to have happened once. */
  readonly after?: Readonly<Record<string, string>>;
}

const seconds = (measured: Measurement): string => `${measured.seconds.toFixed(2)} s`;
const megabytes = (measured: Measurement): string => `${measured.megabytes.toFixed(0)} MB`;

function timeRatio(name: string, run: string, baseline: string, target: number): Row {
  return {
    name,
    runs: [run, baseline],
    figure: ([a, b]) => ({ value: a.seconds / b.seconds, unit: '×', target, basis: `${seconds(a)} / ${seconds(b)}` }),
  };
}

function memoryRatio(name: string, run: string, baseline: string, target: number): Row {
  return {
    name,
    runs: [run, baseline],
    figure: ([a, b]) => ({
      value: a.megabytes / b.megabytes,
      unit: '×',
      target,
      basis: `${megabytes(a)} / ${megabytes(b)}`,
    }),
  };
}

export function groups({ root, corpus, twelf, baseline, scratch }: Setting): Group[] {
  const launcher = join(root, 'bin/totalf.js');
  const totalf = (...args: string[]): Command => ({
    program: process.execPath,
    args: [launcher, ...args],
  });
  const released = (...args: string[]): Command => {
    if (baseline === undefined) throw new RunFailed('needs --baseline DIR');
    return { program: process.execPath, args: [join(baseline, 'bin/totalf.js'), ...args] };
  };
  const inCorpus = (path: string): string => {
    if (corpus === undefined) throw new RunFailed('needs --corpus DIR');
    return join(corpus, path);
  };
  const peer = (path: string): Command => {
    if (twelf === undefined) throw new RunFailed('needs --twelf PATH');
    const input = `set chatter 0\nmake ${inCorpus(path)}\nquit\n`;
    return { program: twelf, args: [], input, failure: /%% ABORT %%/ };
  };

  const development = (name: string): Group => {
    const path = `TEST/crary/${name}/sources.cfg`;
    const certificate = join(scratch, `${name}.certificate`);
    const memory: Row = {
      name: `cold ${name} verify --total, memory`,
      runs: ['total'],
      figure: ([run]) => ({ value: run.megabytes, unit: 'MB', target: 400, basis: 'peak resident set' }),
    };
    return {
      runs: {
        twelf: () => peer(path),
        verify: () => totalf('verify', inCorpus(path)),
        total: () => totalf('verify', '--total', inCorpus(path)),
        releasedVerify: () => released('verify', inCorpus(path)),
        releasedTotal: () => released('verify', '--total', inCorpus(path)),
        write: () => totalf('verify', '--total', '--certificate', certificate, inCorpus(path)),
        check: () => totalf('check', certificate),
      },
      after: { check: 'write' },
      rows: [
        timeRatio(`${name} verify / Twelf`, 'verify', 'twelf', 0.5),
        timeRatio(`${name} verify --total / Twelf`, 'total', 'twelf', 1.25),
        timeRatio(`${name} check / Twelf`, 'check', 'twelf', 0.6),
        timeRatio(`cold ${name} verify / 1.0`, 'verify', 'releasedVerify', 0.8),
        timeRatio(`cold ${name} verify --total / 1.0`, 'total', 'releasedTotal', 0.6),
        memory,
      ],
    };
  };

  const startUp: Group = {
    roundsPerRun: 5,
    runs: {
      verify: () => totalf('verify', inCorpus('examples/church-rosser/sources.cfg')),
      empty: () => ({ program: process.execPath, args: ['--eval', ''] }),
    },
    rows: [
      {
        name: 'church-rosser verify − empty Node program',
        runs: ['verify', 'empty'],
        figure: ([a, b]) => ({
          value: (a.seconds - b.seconds) * 1000,
          unit: 'ms',
          target: 300,
          basis: `${seconds(a)} − ${seconds(b)}`,
        }),
      },
    ],
  };

  const editing: Group = {
    runs: {
      edit: () => () => timeOfEdit(launcher, inCorpus('TEST/crary/mldef-alpha/safety/preservation.thm')),
      verify: () => totalf('verify', inCorpus('TEST/crary/mldef-alpha/sources.cfg')),
    },
    rows: [timeRatio('editor mldef-alpha edit to diagnostics / verify', 'edit', 'verify', 0.1)],
  };
  const afterEdits =
    (count: number): Run =>
    () =>
      heapAfterEdits(launcher, join(root, 'case-studies/type-safety/big-step.elf'), count, scratch);
  const longEditing: Group = {
    runs: { few: () => afterEdits(200), many: () => afterEdits(1200) },
    rows: [memoryRatio('editor live heap after 1200 / 200 edits', 'many', 'few', 1.1)],
  };

  const playground: Group = {
    runs: {
      browser: () => timeInPlayground(root, 'case-studies/church-rosser', scratch),
      total: () => totalf('verify', '--total', join(root, 'case-studies/church-rosser')),
    },
    rows: [timeRatio('playground church-rosser first visit / verify --total', 'browser', 'total', 3)],
  };

  const program = (name: string, path: string, target: number): Group => ({
    runs: { twelf: () => peer(path), verify: () => totalf('verify', inCorpus(path)) },
    rows: [timeRatio(`search ${name} / Twelf`, 'verify', 'twelf', target)],
  });

  const scaling = (name: string, generate: (size: number) => string, size: number, flags: string[]): Group => {
    const atSize = (count: number): Command => {
      const file = join(scratch, `generated-${count}.elf`);
      writeFileSync(file, generate(count));
      return totalf('verify', ...flags, file);
    };
    const title = ['scaling', name, 'verify', ...flags].join(' ');
    return {
      runs: { small: () => atSize(size), large: () => atSize(size * 10) },
      rows: [timeRatio(`${title}, time`, 'large', 'small', 12), memoryRatio(`${title}, memory`, 'large', 'small', 12)],
    };
  };
  const growth = ({ name, size, generate, reports }: Shape): Group => {
    const atSize = (count: number): Command => {
      const file = join(scratch, `generated-${count}.elf`);
      writeFileSync(file, generate(count));
      const isRejection = reports && ((output: string): boolean => output.match(reports)?.length === count);
      return { ...totalf('verify', file), isRejection };
    };
    return {
      runs: { small: () => atSize(size), large: () => atSize(size * 10) },
      rows: [
        timeRatio(`growth ${name}, time`, 'large', 'small', 15),
        memoryRatio(`growth ${name}, memory`, 'large', 'small', 15),
      ],
    };
  };
  const copies = (count: number): string => renamedCopies(join(root, 'case-studies/type-safety'), count);

  return [
    ...['mldef-alpha', 'tslf', 'synsing'].map(development),
    startUp,
    warmRuns(launcher, inCorpus, scratch),
    editing,
    longEditing,
    playground,
    program('incll', 'examples/incll/test.cfg', 0.7),
    program('tabled refine', 'examples/tabled/refine/tab.cfg', 1),
    program('tabled mini-ml', 'examples/tabled/mini-ml/tab.cfg', 1),
    program('sieve', 'examples-clp/sieve/test.cfg', 1),
    ...[[], ['--total']].flatMap((flags) => [
      scaling('200/20 copies', copies, 20, flags),
      scaling('2000/200 constructors', wideFamily, 200, flags),
    ]),
    scaling('10/1 MB term', explicitProof, 1_000_000, []),
    ...SHAPES.map(growth),
  ];
}
