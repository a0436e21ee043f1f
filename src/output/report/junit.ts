/** JUnit XML: a test case for each theorem, and one for each error that is not a theorem's own. */
import { type Diagnostic, isError } from '../../language/diagnostics/problem.js';
import { isWithin, placeOf, type Span } from '../../language/diagnostics/source.js';
import { escapeMarkup } from './markup.js';
import { ExitStatus, exitStatusOf, isUnprovedTheorem, type Outcome, type TheoremOutcome } from './outcome.js';
import { describeStart, renderDiagnostic } from './text.js';

interface TestCase {
  readonly name: string;
  readonly span: Span | undefined;
  readonly result?: {
    readonly element: 'failure' | 'error' | 'skipped';
    readonly message: string;
    readonly body: string;
  };
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([key, value]) => ` ${key}="${escapeMarkup(`${value}`)}"`)
    .join('');
}

function failure(errors: readonly Diagnostic[]): TestCase['result'] {
  return {
    element: exitStatusOf(errors) === ExitStatus.rejected ? 'failure' : 'error',
    message: errors[0].message,
    body: errors.map((error) => renderDiagnostic(error)).join('\n'),
  };
}

function theoremCase(theorem: TheoremOutcome, errors: readonly Diagnostic[]): TestCase {
  const { status, span } = theorem;
  const name = theorem.isUniqueness ? `${theorem.name} (uniqueness)` : theorem.name;
  if (errors.length > 0) return { name, span, result: failure(errors) };
  if (status === 'certified' || status === 'total') return { name, span };
  return { name, span, result: { element: status === 'failed' ? 'failure' : 'skipped', message: status, body: '' } };
}

const SKIPPED: readonly Diagnostic['code'][] = ['gate/pins-outdated', 'certificate/disproof'];

/** JUnit has no warnings, so what was left unchecked shows as a skipped test. */
function skippedCase(name: string, remark: Diagnostic): TestCase {
  const { span, message } = remark;
  return { name, span, result: { element: 'skipped', message, body: renderDiagnostic(remark) } };
}

function renderCase({ name, span, result }: TestCase): string {
  const place = span && placeOf(span);
  const opening = `    <testcase${attributes({ name, classname: place?.file ?? 'totalf', ...(place && { file: place.file, line: place.line }) })}`;
  if (!result) return `${opening}/>`;
  const { element, message, body } = result;
  return `${opening}>\n      <${element}${attributes({ message })}>${escapeMarkup(body)}</${element}>\n    </testcase>`;
}

export function renderJunit({ diagnostics, theorems, output }: Outcome): string {
  const errors = diagnostics.filter(isError);
  const unclaimed = new Set(errors);
  const cases = theorems.map((theorem) => {
    const own = theorem.status === 'failed' ? errors.filter((error) => isWithin(error.span, theorem.span)) : [];
    for (const error of own) unclaimed.delete(error);
    return theoremCase(theorem, own);
  });
  for (const remark of diagnostics) {
    if (isUnprovedTheorem(remark)) cases.push(skippedCase(remark.details?.theorem as string, remark));
    else if (SKIPPED.includes(remark.code)) cases.push(skippedCase(remark.code, remark));
  }
  for (const error of unclaimed) {
    const name = error.span ? `${error.code} at ${describeStart(error.span)}` : error.code;
    cases.push({ name, span: error.span, result: failure([error]) });
  }
  if (cases.length === 0) cases.push({ name: 'declarations', span: undefined });

  const count = (element: string): number => cases.filter(({ result }) => result?.element === element).length;
  const totals = { name: 'totalf', tests: cases.length, failures: count('failure'), errors: count('error') };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes({ ...totals, skipped: count('skipped') })}>`,
    ...cases.map(renderCase),
    ...(output === '' ? [] : [`    <system-out>${escapeMarkup(output)}</system-out>`]),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
