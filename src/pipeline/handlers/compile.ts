import type { TotalityTheorem } from '../../totality/evidence.js';
import { check, metered } from '../../kernel/check.js';
import type { Signature } from '../../language/lf/signature.js';
import { Uncertifiable } from '../../totality/m2/uncertifiable.js';
import { extract } from '../../totality/m2/extract.js';
import { disagreement, refusalOf } from '../../totality/m2/refusal.js';
import { ProofPrinter } from '../../totality/m2/show.js';
import type { Handler } from '../step.js';

function proofTerm(signature: Signature, theorem: TotalityTheorem): string {
  const { certificate, theorems } = extract(signature, [theorem]);
  const checked = check(certificate);
  checked.verdicts.forEach(({ fault }, index) => {
    if (fault !== undefined) throw disagreement(theorems[index], fault);
  });
  const stated = checked.statements[theorems.indexOf(theorem)];
  const { statement, proof } = metered(certificate, () => new ProofPrinter(checked).theorem(stated));
  return `${statement}\n${proof}\n`;
}

/** Prints the proof term of each family that has one. */
export const compile: Handler<'compile'> = ({ families }, step) => {
  for (const name of families) {
    const family = step.signature.resolveFamily(name, step.source);
    const note = (why: string): void => {
      const message = `${family.name} has no proof term to print: ${why}`;
      step.report({ severity: 'note', code: 'certificate/not-compiled', message, span: step.source.span(name) });
    };
    const theorem = step.facts.totality.get(family);
    try {
      if (theorem) step.development.options.output?.(proofTerm(step.signature, theorem));
      else note('it has no %total');
    } catch (error) {
      if (!(error instanceof Uncertifiable)) throw refusalOf(error, `the proof of ${family.name}`);
      note(error.message);
    }
  }
};
