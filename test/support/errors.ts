import { Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { renderDiagnostic } from '../../src/output/report/text.js';

export const NAT = 'nat : type. %name nat N. z : nat. s : nat -> nat.';

export const PLUS = `${NAT} plus : nat -> nat -> nat -> type. %mode plus +M +N -P.`;

export const TERMS = 'tm : type. %name tm E x. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.';

/** Loads a program, with the indentation of its lines taken off. */
export function load(program) {
  const source = new Source('test.elf', program.replace(/^ +/gm, ''));
  const development = new Development();
  development.load(source);
  const errors = development.diagnostics.filter(({ severity }) => severity === 'error');
  const statuses = Object.fromEntries(development.theorems.map(({ name, status }) => [name, status]));
  return { source, errors, codes: errors.map(({ code }) => code), statuses };
}

/** The errors of a program, as the terminal shows them. */
export function errorsOf(program) {
  return load(program)
    .errors.map((error) => renderDiagnostic(error).trimEnd())
    .join('\n');
}

export function inserted(source, place, text) {
  const offset = source.offset(place);
  return source.text.slice(0, offset) + text + source.text.slice(offset);
}
