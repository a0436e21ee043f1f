/** The declarations that can make a false theorem pass. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import { givesNoVerdict, Problem, problemsOf } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Handler, Step } from '../step.js';
import { isTrusted } from '../trust.js';

/** What counts is the file that holds the declaration, for the copy in a structure too. */
export function requireUnsafe(keyword: string, { development, source }: Step): void {
  const { unsafe = false, reader } = development.options;
  if (typeof unsafe === 'boolean') {
    if (!unsafe)
      throw new Problem('unsafe/not-allowed', `${keyword} can make a false theorem pass, so it needs --unsafe`);
  } else if (!isTrusted(reader?.identity(source.path) ?? source.path, unsafe)) {
    const message = `${keyword} can make a false theorem pass, and this file is not among the "unsafe" of totalf.json`;
    throw new Problem('unsafe/not-allowed', message);
  }
}

/** A declaration under `%trustme` that states nothing to assume has no effect if it fails. */
export function passOverFailure(run: () => void, step: Step): void {
  const mark = step.journal.mark();
  try {
    run();
  } catch (error) {
    const problems = problemsOf(error);
    if (step.theorems.length > 0 || problems.some(({ code }) => givesNoVerdict(code))) throw error;
    step.journal.cutBack(mark);
    const notes = problems.map(({ message }) => `Its check failed: ${message}`);
    const message = 'this declaration is passed over';
    step.report({ severity: 'warning', code: 'unsafe/assumed', message, span: step.span, notes });
  }
}

/**
 * What was proved about the thawed families may stop being true, so it becomes an assumption until it is proved again.
 * As in Twelf, later declarations may go on using it, and need not repeat the `%worlds`.
 * After `%reopen`, the families above the named ones still take no new clause.
 */
export const thaw: Handler<'thaw' | 'reopen'> = ({ kind, families }, step) => {
  requireUnsafe(`%${kind}`, step);
  const { facts, journal, signature, source, span } = step;
  const named = families.map((name) => signature.resolveFamily(name, source));
  for (const family of facts.subordination.open(named, kind === 'thaw')) {
    step.assume(family, { reason: `%${kind}`, span });
    journal.put(facts.trusted, family, undefined);
    journal.put(facts.reductions, family, undefined);
    for (const theorem of facts.uniqueness.get(family) ?? []) journal.put(facts.widenings, theorem, undefined);
    journal.put(facts.staleWorlds, family, facts.worlds.get(family));
  }
};

/** Calls are checked against the family's present mode and world, so its thawed theorem is assumed again with those. */
export function restateThawed(family: Constant, { facts, journal }: Step): void {
  const thawed = facts.totality.get(family);
  if (!thawed?.assumption) return;
  const [[mode], world] = [facts.modesOf(family), facts.worldOf(family)];
  if (mode === thawed.mode && world === thawed.world) return;
  if (mode.includes('*')) return journal.put(facts.totality, family, undefined);
  const group: TotalityTheorem[] = [];
  const argumentNames = facts.argumentNames.get(family);
  const reductions = facts.reductions.get(family) ?? [];
  group.push({ ...thawed, mode, world, argumentNames, reductions, group, cases: undefined, calls: new Map() });
  facts.record(group[0]);
  journal.put(facts.totality, family, group[0]);
}
