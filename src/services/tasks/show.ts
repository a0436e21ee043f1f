/** `totalf show`: the statements and proof terms of a certificate. */
import { metered } from '../../kernel/check.js';
import { type CertificateRequest, isProved, rejection, theoremsNamed, withCertificate } from './certificate-file.js';
import type { Channel } from './channel.js';
import { proofPrinterFor } from './proof-printing.js';

export interface ShowRequest extends CertificateRequest {
  readonly theorem?: string;
}

export function show(request: ShowRequest, channel: Channel): Promise<void> {
  return withCertificate(request, channel, async (file) => {
    const { theorem } = request;
    const { refuted } = file;
    const isWhole = theorem === undefined || (refuted !== undefined && theorem === file.names[refuted.family]);
    const verdicts = isWhole ? file.verdicts : theoremsNamed(file, file.verdicts, theorem);
    const printer = await proofPrinterFor(file);
    metered(file.signature.certificate, () => {
      if (refuted) channel.output(`${printer.refutation(refuted)}\n\n`);
      verdicts.forEach((verdict, position) => {
        if (!isProved(verdict)) return channel.diagnostic(rejection(file, verdict).toDiagnostic());
        const { statement, proof } = printer.theorem(verdict.statement);
        const assumed = verdict.assumptions.filter((index) => index !== verdict.statement.index);
        const names = assumed.map((index) => file.names[file.statements[index].family]);
        const assuming = names.length > 0 ? `  assuming ${names.join(', ')}\n` : '';
        channel.output(`${position > 0 ? '\n' : ''}${statement}\n${assuming}${proof}\n`);
      });
    });
  });
}
