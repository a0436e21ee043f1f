import { check } from '../../kernel/check.js';
import { validate } from '../../kernel/format.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { toBeluga, type Uncertified } from '../../output/beluga/document.js';
import { Translation } from '../../output/beluga/translation.js';
import type { Span } from '../../language/diagnostics/source.js';
import { disagreement, isUnusableAssumption, refusalOf } from '../../totality/m2/refusal.js';
import { chosenTheorems, extractWherePossible, provedTheorems } from './certify.js';
import type { Exporter } from './export-targets.js';

/** The proofs are the kernel's, so it checks them first. There is one warning for each cause of omissions. */
export const exportBeluga: Exporter = ({ signature, theorems: results }, { only, withProofs }, _library, report) => {
  const warn = (name: string, reason: string, span: Span, others: readonly string[] = []): void => {
    const notes = others.length > 0 ? [`So is what rests on it: ${others.join(', ')}.`] : [];
    const problem = new Problem('export/left-out', `${name} is left out, because ${reason}`, span, { notes });
    report(problem.toDiagnostic(undefined, 'warning'));
  };
  const uncertified: Uncertified[] = [];
  const omit = (name: string, reason: string, span: Span): void => {
    uncertified.push({ name, reason });
    warn(name, reason, span);
  };
  const wanted = only.length > 0 ? chosenTheorems(results, only) : results;
  for (const { name, status, span } of wanted)
    if (status === 'generic') omit(name, 'it is generic, and only its instances are proved', span);
  const { certificate, theorems } = extractWherePossible(
    signature,
    provedTheorems(wanted),
    ({ family, span }, { message }) => omit(family.name, message, span),
  );
  try {
    const checked = check(validate(certificate));
    checked.verdicts.forEach(({ fault }, index) => {
      if (fault !== undefined && !isUnusableAssumption(fault)) throw disagreement(theorems[index], fault);
    });
    const translation = new Translation(checked, withProofs);
    const omissions = [...translation.omissions.values()];
    for (const { cause, reason } of omissions.filter((one) => one.cause === one.theorem)) {
      const others = omissions.filter((one) => one.cause === cause && one.theorem !== cause);
      const names = others.map(({ theorem }) => translation.sourceName(theorem));
      warn(translation.sourceName(cause), reason, theorems[cause].span, names);
    }
    return toBeluga(translation, uncertified);
  } catch (error) {
    throw refusalOf(error, 'the extracted certificate');
  }
};
