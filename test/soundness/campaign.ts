/** Runs a range of seeds, and counts what became of their claims. */
import type { Feature } from './builder.js';
import { type Declaration, sourceOf } from './development.js';
import { generate as generatePlain } from './generate.js';
import { type Finding, judge, shrink, type Standing } from './judge.js';
import type { Truth } from './oracle.js';
import { endsWithin } from './watchdog.js';

const BATCH = 20;
/** Hundreds of times what a batch takes. */
const BATCH_MILLISECONDS = 60_000;
const HANG: Finding = { kind: 'crash or hang', message: 'it does not end' };

class Counts {
  private readonly counts = new Map<string, number>();

  add(...key: string[]): void {
    this.counts.set(key.join(), this.get(...key) + 1);
  }

  get(...key: string[]): number {
    return this.counts.get(key.join()) ?? 0;
  }

  entries(): [string, number][] {
    return [...this.counts].sort((first, second) => second[1] - first[1]);
  }
}

export interface Failure {
  readonly seed: number;
  readonly finding: Finding;
  readonly declarations: readonly Declaration[];
}

/** The shrunk source, under a comment that says what is wrong with it. */
export function describeFailure({ seed, finding, declarations }: Failure): string {
  let shrunk = declarations;
  if (finding !== HANG) endsWithin(BATCH_MILLISECONDS, () => (shrunk = shrink(declarations, finding)));
  return `% seed ${seed}: ${finding.kind}: ${finding.message}\n${sourceOf(shrunk)}`;
}

const STANDINGS: Standing[] = ['accepted', 'assumed', 'rejected'];
const TRUTHS: Truth[] = ['held', 'vacuous', 'undecided', 'false'];
const KINDS = ['total', 'prove', 'reduces', 'unique'];

const row = (label: string, cells: readonly (string | number)[]): string =>
  label.padEnd(36) + cells.map((cell) => String(cell).padStart(11)).join('');
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export class Campaign {
  /** By kind of claim, standing and truth. */
  readonly claims = new Counts();
  /** Theorems, by feature and standing. */
  readonly uses = new Counts();
  /** The refuter's counterexamples, by what brute force finds at them. */
  readonly refutations = new Counts();
  readonly errors = new Counts();
  readonly failures: Failure[] = [];

  constructor(
    readonly features: readonly Feature[],
    readonly generate = generatePlain,
  ) {}

  run(first: number, count: number, onFailure: (failure: Failure) => void = () => {}): void {
    for (let seed = first; seed < first + count;) {
      const [end, reported] = [Math.min(first + count, seed + BATCH), this.failures.length];
      const runBatch = (): void => {
        for (; seed < end; seed++) this.runOne(seed);
      };
      if (!endsWithin(BATCH_MILLISECONDS, runBatch))
        this.failures.push({ seed, finding: HANG, declarations: this.generate(seed++, this.features) });
      this.failures.slice(reported).forEach(onFailure);
    }
  }

  private runOne(seed: number): void {
    const declarations = this.generate(seed, this.features);
    const { claims, errorCodes, findings } = judge(declarations);
    for (const { claim, standing, truth, refuted } of claims) {
      if (refuted) this.refutations.add(refuted);
      this.claims.add(claim.kind, standing, truth);
      if (claim.kind !== 'total' && claim.kind !== 'prove') continue;
      for (const feature of claim.relation.features) this.uses.add(feature, standing);
    }
    for (const code of errorCodes) this.errors.add(code);
    const finding = findings.find(({ kind }) => kind === 'false claim accepted') ?? findings[0];
    if (finding) this.failures.push({ seed, finding, declarations });
  }

  /** How many claims of `%total` and `%prove` there are with one of `standings` and one of `truths`. */
  theorems(standings = STANDINGS, truths = TRUTHS): number {
    return sum(
      ['total', 'prove'].flatMap((kind) =>
        standings.flatMap((standing) => truths.map((truth) => this.claims.get(kind, standing, truth))),
      ),
    );
  }

  report(): string {
    const percent = (part: number, whole: number): string => `${Math.round((100 * part) / whole)}%`;
    return [
      row('claims', TRUTHS),
      ...KINDS.flatMap((kind) =>
        STANDINGS.map((standing) =>
          row(
            `%${kind}, ${standing}`,
            TRUTHS.map((truth) => this.claims.get(kind, standing, truth)),
          ),
        ),
      ),
      '',
      row('theorems, by feature', STANDINGS),
      ...this.features.map(({ name }) =>
        row(
          name,
          STANDINGS.map((standing) => this.uses.get(name, standing)),
        ),
      ),
      '',
      'counterexamples of the refuter, by brute force',
      ...this.refutations.entries().map(([truth, count]) => row(truth, [count])),
      '',
      'errors',
      ...this.errors.entries().map(([code, count]) => row(code, [count])),
      '',
      `${this.theorems()} theorems, of which ${percent(this.theorems(['accepted']), this.theorems())} were accepted.`,
      `Of those rejected, ${percent(this.theorems(['rejected'], ['false']), this.theorems(['rejected']))} are certainly false.`,
    ].join('\n');
  }
}
