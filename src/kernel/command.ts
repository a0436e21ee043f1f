// What the kernel's own program prints, and when it succeeds.
import { parseArgs } from 'node:util';
import { check, type Checked, metered } from './check.js';
import { Failure, measureHeapBy, quote } from './failure.js';
import { nodeHeap, readAtMost } from './node.js';
import { joined, StatementPrinter } from './print.js';
import { parseCertificate, readCertificateText } from './read.js';

const USAGE = 'usage: node totalf-kernel.mjs [--allow-assumptions] [--signature] CERTIFICATE';
const EXIT_STATUS = { rejected: 1, malformed: 2, limit: 3 };

function report({ signature, verdicts, refuted }: Checked, withSignature: boolean): string[] {
  const printer = new StatementPrinter(signature);
  if (refuted) return [...printer.declarations(withSignature), printer.refutation(refuted)];
  const theorems = verdicts.map(({ statement, status, assumptions, fault }) => {
    const lines = [`${status} ${printer.constants[statement.family]}: ${printer.statement(statement)}`];
    const assumed = assumptions.map((index) => printer.constants[verdicts[index].statement.family]);
    if (statement.proof.by === 'assumption') lines.push(`has no proof: ${quote(statement.proof.reason)}`);
    else if (assumed.length > 0) lines.push(`rests on the assumptions: ${joined(assumed)}`);
    return [...lines, ...(fault === undefined ? [] : [fault])].join('\n  ');
  });
  return [...printer.declarations(withSignature), ...theorems];
}

export function run(args: string[], print: (text: string) => void): void {
  const options = { 'allow-assumptions': { type: 'boolean' }, signature: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (positionals.length !== 1) throw new Failure('malformed', USAGE);
  measureHeapBy(nodeHeap);
  const certificate = parseCertificate(readCertificateText((mostBytes) => readAtMost(positionals[0], mostBytes)));
  const checked = check(certificate);
  print(metered(certificate, () => report(checked, values.signature === true)).join('\n'));
  const accepted = values['allow-assumptions'] ? ['certified', 'assumed'] : ['certified'];
  const refused = checked.verdicts.filter(({ status }) => !accepted.includes(status)).length;
  if (checked.verdicts.length === 0) throw new Failure('rejected', 'the certificate has no theorem');
  if (refused > 0) throw new Failure('rejected', `${refused} of ${checked.verdicts.length} theorems are not certified`);
}

/** Errors with a `code` come from Node: a wrong option, or a file that cannot be read. */
export function exitStatus(error: unknown): number {
  if (error instanceof Failure) return EXIT_STATUS[error.kind];
  return error instanceof Error && 'code' in error && error.code !== 'ERR_WORKER_OUT_OF_MEMORY' ? 2 : 3;
}
