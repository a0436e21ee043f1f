/** What the refuter found, as diagnostics. */
import { counted } from '../../language/diagnostics/plural.js';
import type { Diagnostic, Json } from '../../language/diagnostics/problem.js';
import type { Claim } from './claim.js';
import type { Description, Typing } from './description.js';
import type { Counterexample } from './judge.js';
import type { Findings } from './refute.js';

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [[heading, ...lines.map((line) => `  ${line}`)].join('\n')];
}

function typing({ name, type, sort }: Typing): string {
  return sort === undefined ? `${name} : ${type}` : `${name} :: ${sort}`;
}

function inputNotes({ context, inputs, definitions }: Description): string[] {
  const terms = inputs
    .filter(({ isHypothesis }) => !isHypothesis)
    .map(({ name, value, sort }) => `${name} = ${value}${sort === undefined ? '' : ` :: ${sort}`}`);
  const hypotheses = inputs
    .filter(({ isHypothesis }) => isHypothesis)
    .flatMap((input) => [typing(input), `${' '.repeat(input.name.length)} = ${input.value}`]);
  return [
    ...section('In the context', context.map(typing)),
    ...section(context.length > 0 ? 'take' : 'Take', terms),
    ...section('The hypotheses hold:', hypotheses),
    ...section('where', definitions),
  ];
}

function detailsOf(
  { family, reading }: Claim,
  { context, inputs, conclusion, definitions }: Description,
): Record<string, Json> {
  const plain = (typings: readonly Typing[]): Json => typings.map((one) => ({ ...one }));
  return {
    name: family.name,
    reading,
    context: plain(context),
    inputs: plain(inputs),
    conclusion: plain(conclusion),
    ...(definitions.length > 0 && { definitions }),
  };
}

export function counterexampleFound(claim: Claim, counterexample: Counterexample): Diagnostic {
  const { family, reading, span } = claim;
  return {
    severity: 'error',
    code: 'refute/counterexample',
    message:
      reading === 'theorem'
        ? `the theorem ${family.name} is false`
        : `${family.name} has no derivation for some inputs`,
    span,
    notes: [
      ...inputNotes(counterexample),
      ...section('But there is no', counterexample.conclusion.map(typing)),
      ...section('since', counterexample.obstacles),
      'The kernel has checked this counterexample.',
    ],
    details: { ...detailsOf(claim, counterexample), obstacles: counterexample.obstacles },
  };
}

function suspicion(claim: Claim, suspect: Description): Diagnostic {
  return {
    severity: 'warning',
    code: 'refute/suspicion',
    message: `${claim.family.name} could be neither confirmed nor refuted at some inputs`,
    span: claim.span,
    notes: [
      ...inputNotes(suspect),
      ...section('The search did not find', suspect.conclusion.map(typing)),
      'Nor could it show that there is none, so this may be no counterexample.',
    ],
    details: detailsOf(claim, suspect),
  };
}

function noCounterexample({ family, span }: Claim, { tried, largest, isExhaustive }: Findings): Diagnostic {
  const details = { name: family.name, tried, largest, exhaustive: isExhaustive };
  if (tried === 0) {
    const message = `no input met the hypotheses of ${family.name}, so it may be vacuous`;
    const note = isExhaustive ? 'The search ran out of cases to try.' : 'More --steps may find one.';
    const expected = 'That is as it should be if the theorem says that its hypotheses are contradictory.';
    return { severity: 'warning', code: 'refute/vacuous', message, span, notes: [`${note} ${expected}`], details };
  }
  const message = `no counterexample to ${family.name} among ${counted(tried, 'input')}, up to size ${largest}`;
  const note = isExhaustive
    ? 'The search ran out of cases to try. Only a proof certifies the theorem.'
    : 'That does not show the theorem to be true. More --steps try more inputs, and another --seed tries others.';
  return { severity: 'note', code: 'refute/no-counterexample', message, span, notes: [note], details };
}

export function diagnosticsOf(claim: Claim, findings: Findings): Diagnostic[] {
  const { counterexample, suspect } = findings;
  if (counterexample) return [counterexampleFound(claim, counterexample)];
  return [...(suspect ? [suspicion(claim, suspect)] : []), noCounterexample(claim, findings)];
}
