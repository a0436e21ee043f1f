/** What totalf says of a source. No other file here imports from src/. */
import { Blocked } from '../../src/language/diagnostics/problem.js';
import { Source } from '../../src/language/diagnostics/source.js';
import { check } from '../../src/kernel/check.js';
import { Failure } from '../../src/kernel/failure.js';
import { validate } from '../../src/kernel/format.js';
import { Development } from '../../src/pipeline/development.js';
import { claimOf } from '../../src/pipeline/refuting.js';
import { refute } from '../../src/reasoning/refuter/refute.js';
import { extractWherePossible, provedTheorems } from '../../src/services/tasks/certify.js';
import { Instalments } from '../../src/totality/m2/instalments.js';
import { Ledger } from '../../src/totality/m2/ledger.js';
import { isUnusableAssumption } from '../../src/totality/m2/refusal.js';
import { Uncertifiable } from '../../src/totality/m2/uncertifiable.js';

export { loadExtensions } from '../../src/pipeline/extensions.js';

const PROVER_STEPS = 300;
/** Enough to find a lemma or two, for a source whose `%prove` has no order. */
const DISCOVERY_STEPS = 6000;
const REFUTER_STEPS = 150;

/** A counterexample that the kernel has accepted, as it is shown to the user. */
export interface Refutation {
  readonly line: number;
  readonly name: string;
  readonly context: readonly { name: string; type: string }[];
  readonly inputs: readonly string[];
  /** Of the circular terms that the refuter made up. */
  readonly definitions: readonly string[];
}

/** Lines count from 0. */
export interface Verdicts {
  readonly acceptedLines: ReadonlySet<number>;
  /** The declarations with the note `coverage/deeper-search`. */
  readonly deeperLines: ReadonlySet<number>;
  /** The families with a `%reduces` that is stated only up to instances. */
  readonly upToInstances: ReadonlySet<string>;
  readonly theorems: readonly { line: number; name: string; status: string }[];
  readonly errors: readonly { code: string; message: string }[];
  readonly refutations: readonly Refutation[];
  /** Where the kernel differs from plain `verify`, or from the refuter. */
  readonly disagreements: readonly string[];
}

/**
 * Tries each theorem, accepted or not. It is read as a function, which claims more, unless the prover has been at work:
 * brute force does not see its clauses.
 */
function refuteAll({ claims, facts }: Development) {
  return claims.flatMap(({ theorem, span, family: claimed }, seed) => {
    // The theorem of a sort is about its translation. The refuter starts from the sort.
    const isSort = claimed?.isInternal;
    if (!isSort && theorem?.span !== span) return [];
    const family = isSort ? claimed : theorem.family;
    const stated = isSort ? {} : { mode: theorem.mode, world: theorem.world };
    const hasProver = /%(prove|establish)/.test(span.source.text);
    try {
      const claim = { ...claimOf(family, facts, hasProver ? 'theorem' : 'function'), ...stated };
      return [{ span, name: family.name, ...refute(claim, facts, { steps: REFUTER_STEPS, seed, suspects: false }) }];
    } catch (error) {
      if (error instanceof Blocked || /^(totality\/indefinite-mode|mode\/undeclared)$/.test(error.code)) return [];
      throw error;
    }
  });
}

/** Gives a ledger each theorem as soon as it is proved. `close` lists the assumptions of each, unless the ledger refuses. */
function streaming() {
  const ledger = new Ledger();
  let instalments: Instalments;
  let hasRefused = false;
  const attempt = (signature, work) => {
    try {
      return hasRefused ? undefined : work((instalments ??= new Instalments(signature)));
    } catch (error) {
      if (!(error instanceof Failure || error instanceof Uncertifiable)) throw error;
      hasRefused = true;
    }
  };
  return {
    offer: ({ facts, theorems }) =>
      attempt(facts.signature, () => ledger.add(instalments.next(theorems.flatMap(({ theorem }) => theorem ?? [])))),
    close: (signature, wanted) =>
      attempt(signature, () => {
        instalments.review();
        ledger.add(instalments.next(wanted));
        return instalments.assumptionsIn(ledger.close(instalments.closing()));
      }),
  };
}

/** Throws if totalf crashes. */
export function verdictsOn(text: string, unsafe: boolean): Verdicts {
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length - 1;
  const acceptedLines = new Set<number>();
  const stream = streaming();
  const onDeclared = ({ start }, step): void => {
    acceptedLines.add(lineAt(start));
    if (step.theorems.length > 0) stream.offer(step);
  };
  const proverSteps = /%prove \D/.test(text) ? DISCOVERY_STEPS : PROVER_STEPS;
  const development = new Development({ unsafe, proverSteps, refuterSteps: 0, onDeclared });
  development.load(new Source('generated.elf', text));
  const results = development.claims;
  const errors: Verdicts['errors'][number][] = development.diagnostics.filter(({ severity }) => severity === 'error');

  const wanted = [...provedTheorems(results), ...[...development.facts.uniqueness.values()].flat()];
  const { certificate, theorems } = extractWherePossible(development.signature, wanted, () => {});
  const { verdicts } = check(validate(certificate));
  const disagreements = verdicts.flatMap(({ status, fault }, index) => {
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
  const streamed = stream.close(development.signature, wanted);
  const isWhole = verdicts.every(({ status }) => status === 'certified' || status === 'assumed');
  const isCircular = development.signature.subordination.cotypes.length > 0;
  const agrees = streamed
    ? isWhole && verdicts.every(({ assumptions }, index) => assumptions.length === streamed.get(theorems[index]).length)
    : !isWhole || isCircular || wanted.some((theorem) => !theorems.includes(theorem));
  if (!agrees) disagreements.push(`in instalments, the kernel ${streamed ? 'accepts' : 'refuses'} the certificate`);
  const searches = refuteAll(development);
  for (const { name, rejections } of searches)
    disagreements.push(...rejections.map((fault) => `the kernel rejects a disproof of ${name}: ${fault}`));
  return {
    acceptedLines,
    refutations: searches.flatMap(({ span, name, counterexample: found }) =>
      found
        ? [
            {
              line: lineAt(span.start),
              name,
              context: found.context,
              definitions: found.definitions,
              inputs: found.inputs.map(({ value }) => value),
            },
          ]
        : [],
    ),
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
