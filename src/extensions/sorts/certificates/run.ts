/** Runs a sorted theorem of a certificate. The sources are not at hand, so sorts are checked by the predicates' rules. */
import type { Theory } from '../../../kernel/proof.js';
import type { Statement } from '../../../kernel/statement.js';
import { constant, instantiate, type Term as KernelTerm } from '../../../kernel/term.js';
import { TypeChecker } from '../../../kernel/typing.js';
import { Problem } from '../../../language/diagnostics/problem.js';
import { Printer } from '../../../language/lf/printer.js';
import { type ConstantRoot, targetOf, type Term } from '../../../language/lf/term.js';
import { Unifier } from '../../../language/lf/unifier.js';
import { Program } from '../../../reasoning/search/program.js';
import { compileQuery } from '../../../reasoning/search/rule.js';
import { settle } from '../../../reasoning/search/settle.js';
import { TabledMachine } from '../../../reasoning/search/tabling/tabled-machine.js';
import { Facts } from '../../../totality/facts.js';
import { Evaluator } from '../../../totality/m2/evaluate.js';
import type { InputReader, Supplier } from '../../../totality/m2/inputs.js';
import type { EvidenceReader } from './evidence.js';
import { SortedProofPrinter } from './show.js';

class Unsorted extends Error {}

/** The rules of a predicate take its subject apart, so search ends. The table keeps it from trying a part twice. */
function evidenceSupplier({ signature }: InputReader, evidence: EvidenceReader): Supplier {
  const program = new Program(new Facts(signature));
  for (const family of signature.constants) if (evidence.markOf(family.id) === '%subject') program.tabled.add(family);
  return {
    supplies: (domain) => evidence.isEvidence(domain),
    supply(type: Term): Term {
      const machine = new TabledMachine(
        program,
        compileQuery([type]),
        new Unifier(),
        { proofs: true, indexing: true },
        {},
      );
      if (machine.next()) return settle(machine.proofs()[0]);
      const { head, args } = targetOf(type) as ConstantRoot;
      const subject = new Printer(signature).term(args.at(-1)!);
      throw new Unsorted(`${subject} does not have the sort ${head.name.slice(0, -1)}`);
    },
  };
}

function outputText(
  { family, modes, domains }: Statement,
  args: readonly KernelTerm[],
  withDerivation: boolean,
  { evidence, notation }: SortedProofPrinter,
  { signature }: Theory,
): string {
  const { implicit = 0 } = signature.certificate.constants[family];
  const variables = domains.map((domain, at) => ({ name: '', type: instantiate(domain, args, at), scope: [] }));
  const shown = [...domains.keys()].filter(
    (at) => at >= implicit && modes[at] === '-' && !evidence.isEvidence(domains[at]),
  );
  if (!withDerivation && shown.length > 1) shown.pop();
  const lines = shown.map((at) => {
    const sort = evidence.sortOf(at, variables, domains);
    return `${notation.term(args[at])} ${sort === undefined ? `: ${notation.term(variables[at].type)}` : `:: ${sort}`}\n`;
  });
  return lines.join('');
}

/** The outputs of the first of the `conjuncts` whose sorts the inputs have. */
export function runSorted(
  theory: Theory,
  reader: InputReader,
  conjuncts: readonly Statement[],
  texts: readonly string[],
  withDerivation: boolean,
): string {
  const printer = new SortedProofPrinter(theory);
  const supplier = evidenceSupplier(reader, printer.evidence);
  const reasons = new Set<string>();
  for (const statement of conjuncts) {
    try {
      const { args, derivation } = new Evaluator(theory).run(statement, reader.read(statement, texts, supplier));
      new TypeChecker(theory.signature).judgment([], derivation, constant(statement.family, args));
      return outputText(statement, args, withDerivation, printer, theory);
    } catch (error) {
      if (!(error instanceof Unsorted)) throw error;
      reasons.add(error.message);
    }
  }
  if (reasons.size === 1) throw new Problem('sort/mismatch', [...reasons][0]);
  const notes = [...reasons].map((reason) => `In one, ${reason}.`);
  throw new Problem('sort/mismatch', 'the inputs fit no conjunct of the class', undefined, { notes });
}
