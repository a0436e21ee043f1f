/** `totalf check --against`: loads the sources, and compares the certificate with the one that they give. */
import { givesNoVerdict, isError, Problem } from '../../language/diagnostics/problem.js';
import { metered, stateTheorems } from '../../kernel/check.js';
import { quote } from '../../kernel/failure.js';
import type { Theory } from '../../kernel/proof.js';
import { Signature } from '../../kernel/signature.js';
import { familyOf } from '../../kernel/term.js';
import { Constant } from '../../language/lf/constant.js';
import { sortsOf } from '../../pipeline/extensions.js';
import type { Claim } from '../../reasoning/refuter/claim.js';
import type { Theorem, TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { compare, type FoundProofs } from '../../totality/m2/against.js';
import { compareClaims, type Stated } from '../../totality/m2/against-claim.js';
import { extractClaim } from '../../totality/m2/extract.js';
import { extractWherePossible, provedTheorems } from './certify.js';
import type { Channel } from './channel.js';
import { loadClaim } from './claim.js';
import { load } from './load.js';
import { theoremName } from './proof-printing.js';

/** `theorems` are the statements of `expected`. */
function foundProofs(expected: Theory, theorems: readonly Theorem[], { signature }: Facts): FoundProofs {
  const { declarations } = signature.generated;
  const isFound = ({ constructors }: Constant): boolean => constructors.some((clause) => declarations.has(clause));
  return {
    families: new Set(
      expected.statements.flatMap(({ index, family }) => (isFound(theorems[index].family) ? family : [])),
    ),
    isWritten(name) {
      const meaning = signature.lookUpFull(name) ?? signature.lookUp(name);
      return meaning !== undefined && !(meaning instanceof Constant && declarations.has(meaning));
    },
  };
}

export async function checkAgainst(
  given: Theory,
  paths: readonly string[],
  unsafe: boolean,
  channel: Channel,
): Promise<void> {
  const development = await load({ paths, unsafe }, channel, { output: () => undefined });
  if (!development || development.diagnostics.some(isError)) return;
  channel.stage('Comparing', []);
  const { signature } = development;
  const results = development.theorems.filter(({ status }) => status !== 'generic');
  const { certificate, theorems } = extractWherePossible(signature, provedTheorems(results), () => {});
  const { differences, matched, otherLemmas } = metered(certificate, () => {
    const expected = stateTheorems(new Signature(certificate));
    return compare(given, expected, foundProofs(expected, theorems, development.facts));
  });
  for (const difference of differences) {
    channel.diagnostic(new Problem('certificate/other-sources', difference).toDiagnostic());
  }
  if (differences.length > 0) return;
  if (otherLemmas.length > 0) {
    const message = 'the certificate has other lemmas for a %prove, which were not compared with the sources';
    const problem = new Problem('certificate/other-sources', message, undefined, { notes: [otherLemmas.join(' ')] });
    channel.diagnostic(problem.toDiagnostic(undefined, 'note'));
  }
  const present = new Set(matched.map(({ index }) => theorems[index]));
  // The conjuncts of a sort are the theorems of its group that are stated about its judgment.
  const stated = (theorem: TotalityTheorem): Constant => (sortsOf(signature)?.untranslated(theorem) ?? theorem).family;
  const absent = results
    .filter(({ theorem }) => theorem!.group.some((part) => stated(part) === stated(theorem!) && !present.has(part)))
    .map(({ name }) => name);
  if (absent.length > 0) {
    const message = `the certificate leaves out ${absent.length} of the ${results.length} theorems of the sources`;
    const problem = new Problem('certificate/other-sources', message, undefined, { notes: [absent.join(' ')] });
    channel.diagnostic(problem.toDiagnostic(undefined, 'note'));
  }
  channel.output('The signature and the statements are those of the sources.\n');
}

/** What the sources mean by the names that `given` lists for its open families. A literal is declared nowhere. */
function listedConstants(given: Signature, { signature }: Facts): Constant[] {
  const { constants, refutation } = given.certificate;
  return constants.slice(0, refutation!.firstParameter).flatMap(({ name }, index) => {
    const meaning =
      !given.isFamily(index) &&
      given.isOpen(familyOf(given.types[index])) &&
      (signature.lookUpFull(name) ?? signature.lookUp(name));
    return meaning instanceof Constant && !meaning.isDefined ? [meaning] : [];
  });
}

function differenceFrom(given: Stated, claim: Claim, facts: Facts): string | undefined {
  if (claim.reading === 'function' && facts.statedWorlds.has(claim.family))
    return 'the sources state a %theorem, and the certificate shows only that its clauses do not prove it';
  const { translations } = claim;
  if (translations) {
    // A disproof is about one conjunct, with or without its derivation.
    const parts = [...translations('function'), ...translations('theorem')];
    const differences = parts.map((part) => differenceFrom(given, part, facts));
    const own = parts.findIndex(
      ({ family }) => family.name === given.signature.certificate.constants[given.claim.family].name,
    );
    return differences.includes(undefined) ? undefined : differences[Math.max(0, own)];
  }
  const certificate = extractClaim(facts.signature, claim, listedConstants(given.signature, facts));
  return metered(certificate, () => {
    const { signature, statements } = stateTheorems(new Signature(certificate));
    return compareClaims(given, { signature, claim: statements[0] });
  });
}

/** The same for a disproof. Only its claim is compared, so the sources need no proofs. */
export async function checkDisproofAgainst(
  given: Stated,
  paths: readonly string[],
  unsafe: boolean,
  channel: Channel,
): Promise<void> {
  const { constants, refutation } = given.signature.certificate;
  const theorem = theoremName(constants[given.claim.family]);
  const reading = refutation!.lacks === 'outputs' ? 'theorem' : 'function';
  let difference: string | undefined;
  try {
    const loaded = await loadClaim({ paths, unsafe, theorem, reading }, channel);
    channel.stage('Comparing', []);
    difference = loaded ? differenceFrom(given, loaded.claim, loaded.facts) : 'errors leave in doubt what they claim';
  } catch (error) {
    if (!(error instanceof Problem) || givesNoVerdict(error.code)) throw error;
    difference = error.message;
  }
  if (difference === undefined)
    return channel.output('The refuted claim and its signature are those of the sources.\n');
  const message = `the disproof does not refute the ${quote(theorem)} of the sources: ${difference}`;
  channel.diagnostic(new Problem('certificate/other-sources', message).toDiagnostic());
}
