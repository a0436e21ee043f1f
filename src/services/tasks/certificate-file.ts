/** What the commands that start from a certificate have in common. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Checked, Verdict } from '../../kernel/check.js';
import { FileError, type Files } from '../../host/files.js';
import { parseCertificate, readCertificateText } from '../../kernel/read.js';
import { nearestTheorem } from '../../pipeline/theorem-names.js';
import { refusalOf } from '../../totality/m2/refusal.js';
import { sourceNames } from '../../totality/m2/source-names.js';
import type { Channel } from './channel.js';
import { checkWithJobs } from './kernel-jobs.js';
import { isSortedTheorem, theoremName } from './proof-printing.js';

/** A file, or its text. */
export interface CertificateRequest {
  readonly path?: string;
  readonly text?: string;
  readonly jobs?: number;
}

export interface CheckedFile extends Checked {
  /** Of each constant; no two are the same. */
  readonly names: readonly string[];
}

function read(files: Files, path: string): string {
  try {
    return readCertificateText((mostBytes) => files.read(path, mostBytes));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new Problem('input/unreadable', `cannot read ${path}: ${error.message}`);
  }
}

/** Has the kernel check the certificate, then runs `use`. The kernel's failures become problems. */
export async function withCertificate<Result>(
  { path, text, jobs }: CertificateRequest,
  { host, input }: Channel,
  use: (file: CheckedFile) => Result | Promise<Result>,
): Promise<Result> {
  try {
    const content = text ?? input(() => read(host.files, path ?? ''));
    const submission = { size: content.length, text: () => content, certificate: () => parseCertificate(content) };
    const checked = await checkWithJobs(submission, jobs, host);
    return await use({ ...checked, names: sourceNames(checked.signature.certificate.constants) });
  } catch (error) {
    throw refusalOf(error, path ?? 'the certificate');
  }
}

export function rejection({ names }: Pick<CheckedFile, 'names'>, { statement, fault }: Verdict): Problem {
  const proof = statement.claim === 'total' ? 'proof' : 'uniqueness proof';
  const why = fault ?? 'it uses a theorem whose proof is wrong';
  return new Problem('certificate/rejected', `the kernel rejects the ${proof} of ${names[statement.family]}: ${why}`);
}

export function isProved({ status }: Verdict): boolean {
  return status === 'certified' || status === 'assumed';
}

/** Those of `verdicts` that are about the family called `name`, or about a conjunct of that sort. There must be one. */
export function theoremsNamed(file: CheckedFile, verdicts: readonly Verdict[], name: string): Verdict[] {
  const { names, signature } = file;
  const isNamed = (family: number): boolean => {
    const declared = signature.certificate.constants[family];
    return names[family] === name || (isSortedTheorem(declared) && theoremName(declared) === name);
  };
  const found = verdicts.filter(({ statement }) => isNamed(statement.family));
  if (found.length > 0) return found;
  const nearest = nearestTheorem(
    name,
    verdicts.map(({ statement }) => names[statement.family]),
  );
  const notes = nearest === undefined ? [] : [`Did you mean ${nearest}?`];
  throw new Problem('usage/invalid', `the certificate has no theorem ${name}`, undefined, { notes });
}
