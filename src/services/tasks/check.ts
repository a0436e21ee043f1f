/** `totalf check`: the kernel's verdict on a certificate. */
import { Problem } from '../../language/diagnostics/problem.js';
import { metered } from '../../kernel/check.js';
import { quote } from '../../kernel/failure.js';
import { joined, StatementPrinter } from '../../kernel/print.js';
import { familyOf } from '../../kernel/term.js';
import type { Outcome, TheoremOutcome } from '../../output/report/outcome.js';
import { type CertificateRequest, type CheckedFile, rejection, withCertificate } from './certificate-file.js';
import type { Channel } from './channel.js';
import { isPredicateOfSort } from './proof-printing.js';

export interface CheckRequest extends CertificateRequest {
  readonly allowAssumptions?: boolean;
  /** Also prints the constants. */
  readonly signature?: boolean;
  /** Sources whose signature and statements the certificate must have. */
  readonly against?: readonly string[];
}

export type CheckResult = Pick<Outcome, 'theorems' | 'refuting' | 'refutation'>;

export function check(request: CheckRequest, channel: Channel): Promise<CheckResult> {
  const { allowAssumptions = false, against = [] } = request;
  return withCertificate(request, channel, async (file) => {
    const result = metered(file.signature.certificate, () => report(file, request, channel));
    if (file.verdicts.length === 0) {
      channel.diagnostic(new Problem('certificate/no-theorem', 'the certificate has no theorem').toDiagnostic());
    }
    if (against.length > 0) {
      const { checkAgainst, checkDisproofAgainst } = await import('./against.js');
      const { signature, refuted: claim } = file;
      if (claim) await checkDisproofAgainst({ signature, claim }, against, allowAssumptions, channel);
      else await checkAgainst(file, against, allowAssumptions, channel);
    }
    return result;
  });
}

/** A statement about sorts means what their predicates and the rules of those say. */
function predicatesOf({ signature }: CheckedFile, printer: StatementPrinter): string[] {
  const { constants } = signature.certificate;
  if (!constants.some(isPredicateOfSort)) return [];
  const lines = printer.declarations(true).filter((line) => !line.startsWith('% '));
  return lines.filter(
    (_, index) =>
      index < constants.length &&
      isPredicateOfSort(constants[signature.isFamily(index) ? index : familyOf(signature.types[index])]),
  );
}

/** Prints the blocks that the statements name. The theorems of a disproof are only its steps, and are not listed. */
function report(file: CheckedFile, request: CheckRequest, channel: Channel): CheckResult {
  const { signature, refuted, names } = file;
  const printer = new StatementPrinter(signature);
  const declarations = request.signature
    ? printer.declarations(true)
    : [...predicatesOf(file, printer), ...printer.declarations(false)];
  if (declarations.length > 0) channel.output(`${joined(declarations, '\n')}\n`);
  if (!refuted) return { theorems: theoremsOf(file, printer, request, channel) };
  channel.output(`${printer.refutation(refuted)}\n`);
  const { lacks } = signature.certificate.refutation!;
  const statement = printer.statement(refuted);
  // A format that has no place for a refutation must not look as it does for a proof.
  const message = `the certificate is a disproof of ${printer.constants[refuted.family]}, and certifies no theorem`;
  channel.diagnostic(new Problem('certificate/disproof', message).toDiagnostic(undefined, 'warning'));
  return {
    theorems: [],
    refuting: { name: printer.constants[refuted.family], lacks },
    refutation: { name: names[refuted.family], statement, ...printer.counterexample(refuted), lacks },
  };
}

/** Reports wrong proofs and assumptions too. */
function theoremsOf(
  file: CheckedFile,
  printer: StatementPrinter,
  { allowAssumptions }: CheckRequest,
  channel: Channel,
): TheoremOutcome[] {
  const { statements, verdicts } = file;
  for (const verdict of verdicts) {
    const { statement, status } = verdict;
    if (status === 'failed') channel.diagnostic(rejection({ names: printer.constants }, verdict).toDiagnostic());
    if (statement.proof.by !== 'assumption') continue;
    const message = `${printer.constants[statement.family]} is assumed, not proved: ${quote(statement.proof.reason)}`;
    const notes = [printer.statement(statement), ...(allowAssumptions ? [] : ['--allow-assumptions accepts this.'])];
    const problem = new Problem('certificate/assumption', message, undefined, { notes });
    channel.diagnostic(problem.toDiagnostic(undefined, allowAssumptions ? 'warning' : 'error'));
  }
  return verdicts.map(({ statement, status, assumptions }) => {
    const families = assumptions.map((index) => statements[index].family);
    const assuming = joined(
      families.map((family) => printer.constants[family]),
      ', ',
    );
    return {
      name: file.names[statement.family],
      status,
      statement: printer.statement(statement),
      ...(assumptions.length > 0 && { assumptions: families.map((family) => file.names[family]) }),
      isUniqueness: statement.claim === 'unique',
      printed: { name: printer.constants[statement.family], assuming },
    };
  });
}
