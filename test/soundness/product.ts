/** What totalf says of a source. No other file here imports from src/. */
import { Source } from '../../src/language/diagnostics/source.js';
import { check } from '../../src/kernel/check.js';
import { validate } from '../../src/kernel/format.js';
import { Development } from '../../src/pipeline/development.js';
import { extractWherePossible, provedTheorems } from '../../src/services/tasks/certify.js';
import { isUnusableAssumption } from '../../src/totality/m2/refusal.js';

const PROVER_STEPS = 300;

/** Lines count from 0. */
export interface Verdicts {
  readonly acceptedLines: ReadonlySet<number>;
  /** The declarations with the note `coverage/deeper-search`. */
  readonly deeperLines: ReadonlySet<number>;
  /** The families with a `%reduces` that is stated only up to instances. */
  readonly upToInstances: ReadonlySet<string>;
  readonly theorems: readonly { line: number; name: string; status: string }[];
  readonly errors: readonly { code: string; message: string }[];
  /** Where the kernel and plain `verify` differ. */
  readonly disagreements: readonly string[];
}

/** Throws if totalf crashes. */
export function verdictsOn(text: string, unsafe: boolean): Verdicts {
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length - 1;
  const acceptedLines = new Set<number>();
  const onDeclared = ({ start }): unknown => acceptedLines.add(lineAt(start));
  const development = new Development({ unsafe, proverSteps: PROVER_STEPS, onDeclared });
  development.load(new Source('generated.elf', text));
  const results = development.claims;
  const errors: Verdicts['errors'][number][] = development.diagnostics.filter(({ severity }) => severity === 'error');

  const wanted = [...provedTheorems(results), ...[...development.facts.uniqueness.values()].flat()];
  const { certificate, theorems } = extractWherePossible(development.signature, wanted, () => {});
  const disagreements = check(validate(certificate)).verdicts.flatMap(({ status, fault }, index) => {
    const { name } = theorems[index].family;
    const plain = results.find(({ theorem, failure }) => theorem === theorems[index] && !failure)?.status;
    if (fault !== undefined) {
      if (!unsafe || plain === 'total' || !isUnusableAssumption(fault)) return [`the kernel rejects ${name}: ${fault}`];
      errors.push({ code: 'unusable assumption', message: fault });
      return [];
    }
    const differs = plain && status !== 'blocked' && (plain === 'assumed') !== (status === 'assumed');
    return differs ? [`${name} is ${plain}, but for the kernel ${status}`] : [];
  });
  return {
    acceptedLines,
    deeperLines: new Set(
      development.diagnostics
        .filter(({ code }) => code === 'coverage/deeper-search')
        .map(({ span }) => lineAt(span.start)),
    ),
    upToInstances: new Set(
      [...development.facts.reductions].flatMap(([{ name }, reductions]) =>
        reductions.some(({ upToInstances }) => upToInstances) ? [name] : [],
      ),
    ),
    theorems: results.map(({ span, name, status }) => ({ line: lineAt(span.start), name, status })),
    errors,
    disagreements,
  };
}
