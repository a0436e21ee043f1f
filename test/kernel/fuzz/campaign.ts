/** Gives mutants to a kernel, and keeps count of what becomes of them. */
import { Mutator, stock } from './mutate.js';
import { falseTheorems, refutesTruth } from './oracle.js';
import { DONORS, NEAR_DISPROOFS, NEAR_MISSES } from './seeds.js';
import { Hang } from './watched.js';

export const FAULTS = ['unsound', 'crash', 'hang'];
const MOST_PARENT_LENGTH = 8000;

function print(kernel, { signature, statements, refuted }) {
  const printer = new kernel.StatementPrinter(signature);
  for (const index of signature.types.keys()) printer.constant(index);
  for (const index of signature.blocks.keys()) printer.block(index);
  for (const statement of statements) printer.statement(statement);
  if (refuted) printer.refutation(refuted);
}

/** How far `text` gets, and why no further. `isFalse` says that it is well typed and still claims a falsehood. */
export function outcomeOf(kernel, text) {
  const { stackTraceLimit } = Error;
  let checked;
  try {
    // Nearly every mutant throws, and stack traces would take a good part of the time.
    Error.stackTraceLimit = 0;
    kernel.restart();
    const certificate = kernel.parseCertificate(text);
    checked = kernel.check(certificate);
    kernel.metered(certificate, () => print(kernel, checked));
  } catch (error) {
    if (!(error instanceof kernel.Failure))
      return { end: error instanceof Hang ? 'hang' : 'crash', why: String(error) };
    if (error.kind === 'rejected' && error.message.startsWith('the refutation'))
      return { end: 'proof', why: error.message, isFalse: refutesTruth(JSON.parse(text)) };
    const part = error.message.startsWith('theorem') ? 'statement' : 'signature';
    return { end: error.kind === 'rejected' ? part : error.kind, why: error.message };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  const { verdicts, refuted } = checked;
  const file = JSON.parse(text);
  if (refuted && refutesTruth(file)) return { end: 'unsound', why: 'the refuted claim is true' };
  const falsehoods = falseTheorems(file);
  const certified = falsehoods.find((number) => verdicts[number].status === 'certified');
  if (certified !== undefined) return { end: 'unsound', why: `theorem ${certified} is false` };
  const isFalse = falsehoods.length > 0;
  const faults = verdicts.flatMap(({ fault }) => fault ?? []);
  if (faults.length > 0) return { end: 'proof', why: faults.join('; '), isFalse };
  const isAssumed = verdicts.some(({ status }) => status === 'assumed');
  return { end: isAssumed ? 'assumed' : 'accepted, with no known falsehood', why: '', isFalse };
}

export class Campaign {
  readonly counts = {};
  /** The first mutant for each different fault. */
  readonly faults = new Map();
  private readonly mutator;
  /** For each seed, itself and the first of its false descendants to get each new answer from the kernel. */
  private readonly families;
  private tried = 0;

  constructor(
    private readonly kernel,
    seed,
  ) {
    const seeds = [NEAR_MISSES, NEAR_DISPROOFS].flatMap(Object.values).flat();
    this.mutator = new Mutator(seed, [...DONORS, ...DONORS, ...DONORS, ...seeds]);
    this.families = seeds.map((file) => ({ parents: [stock(JSON.stringify(file))], answers: new Set() }));
  }

  run(count) {
    for (const last = this.tried + count; this.tried < last; this.tried++) {
      const { parents, answers } = this.mutator.pick(this.families);
      const text = this.mutator.mutant(this.mutator.below(3) > 0 ? parents[0] : this.mutator.pick(parents));
      const { end, why, isFalse } = outcomeOf(this.kernel, text);
      this.counts[end] = (this.counts[end] ?? 0) + 1;
      const answer = why.replace(/\d+|".*"/g, '');
      if (FAULTS.includes(end) && !this.faults.has(answer)) this.faults.set(answer, { end, why, at: this.tried, text });
      if (!isFalse || end !== 'proof' || answers.has(answer) || text.length > MOST_PARENT_LENGTH) continue;
      answers.add(answer);
      parents.push(stock(text));
    }
  }
}
