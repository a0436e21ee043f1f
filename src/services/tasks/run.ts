/** `totalf run`: the outputs of a proof term on closed inputs. */
import { select } from '../../kernel/statement.js';
import { constant, instantiate } from '../../kernel/term.js';
import { TypeChecker } from '../../kernel/typing.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { Evaluator } from '../../totality/m2/evaluate.js';
import { InputReader } from '../../totality/m2/inputs.js';
import { ProofPrinter } from '../../totality/m2/show.js';
import { type CertificateRequest, isProved, rejection, theoremsNamed, withCertificate } from './certificate-file.js';
import type { Channel } from './channel.js';
import { isSortedTheorem } from './proof-printing.js';

export interface RunRequest extends CertificateRequest {
  readonly theorem: string;
  /** One term for each explicit input. */
  readonly inputs: readonly string[];
  /** Also print the derivation that relates the inputs to the outputs. */
  readonly derivation?: boolean;
}

export function run(request: RunRequest, channel: Channel): Promise<void> {
  return withCertificate(request, channel, async (file) => {
    const { signature, refuted } = file;
    if (refuted) {
      const message = `the certificate is a disproof of ${file.names[refuted.family]}, and has no theorem to run`;
      throw new Problem('usage/invalid', message, undefined, { notes: ['totalf show prints its counterexample.'] });
    }
    const total = file.verdicts.filter(({ statement }) => statement.claim === 'total');
    const named = theoremsNamed(file, total, request.theorem);
    const verdict = named.at(-1)!;
    if (!isProved(verdict)) throw rejection(file, verdict);
    const { statement } = verdict;
    const circular = signature.definitions.size > 0 ? await import('../../extensions/circular/rules.js') : undefined;
    const reader = new InputReader(signature, circular?.RULES);
    if (isSortedTheorem(signature.certificate.constants[statement.family])) {
      const { runSorted } = await import('../../extensions/sorts/certificates/run.js');
      const conjuncts = named.filter((one) => isProved(one) && one.statement.group === statement.group);
      const statements = conjuncts.map((one) => one.statement);
      return channel.output(runSorted(file, reader, statements, request.inputs, request.derivation ?? false));
    }
    const { family, modes, domains } = statement;
    const inputs = reader.read(statement, request.inputs);
    const { args, derivation } = new Evaluator(file).run(statement, inputs);
    const relation = constant(family, args);
    new TypeChecker(signature).judgment([], derivation, relation);

    const { notation } = new ProofPrinter(file);
    const { implicit = 0 } = signature.certificate.constants[family];
    const typings = args.map((arg, position) => [arg, instantiate(domains[position], args, position)]);
    const outputs = select(typings.slice(implicit), modes.slice(implicit), '-');
    if (request.derivation || outputs.length === 0) outputs.push([derivation, relation]);
    for (const [term, type] of outputs) channel.output(`${notation.term(term)} : ${notation.term(type)}\n`);
    for (const definition of notation.definitionsIn(outputs.flat())) channel.output(`  where ${definition}\n`);
  });
}
