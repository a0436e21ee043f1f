import type { Constant } from '../../language/lf/constant.js';
import { toLatex } from '../../output/latex/document.js';
import { rulebookOf, statedInSource } from '../../output/rules/rulebook.js';
import { noSuchTheorem } from '../../pipeline/theorem-names.js';
import type { Exporter } from './export-targets.js';

/** Of the standard library, it shows only what the rest mentions. */
export const exportLatex: Exporter = ({ facts, theorems }, { only, withProofs }, library) => {
  const stated = statedInSource(facts, theorems);
  const names = stated.map(({ family }) => family.name);
  const chosen = only.map((name) => {
    if (!names.includes(name)) throw noSuchTheorem(name, names);
    return stated[names.lastIndexOf(name)];
  });
  const wants = ({ span }: Constant): boolean => only.length === 0 && !!span && !library.has(span.source);
  const statements = stated.filter((one) => wants(one.family) || chosen.includes(one));
  return toLatex(rulebookOf(facts, theorems, { statements, wants, withProofs }));
};
