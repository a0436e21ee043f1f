/** `totalf check --against`: loads the sources, and compares the certificate with the one that they give. */
import { isError, Problem } from '../../language/diagnostics/problem.js';
import { metered, stateTheorems } from '../../kernel/check.js';
import type { Theory } from '../../kernel/proof.js';
import { Signature } from '../../kernel/signature.js';
import { compare } from '../../totality/m2/against.js';
import { extractWherePossible, provedTheorems } from './certify.js';
import type { Channel } from './channel.js';
import { load } from './load.js';

export function checkAgainst(given: Theory, paths: readonly string[], unsafe: boolean, channel: Channel): void {
  const development = load({ paths, unsafe }, channel, { output: () => undefined });
  if (!development || development.diagnostics.some(isError)) return;
  channel.stage('Comparing', []);
  const results = development.theorems;
  const { certificate, theorems } = extractWherePossible(development.signature, provedTheorems(results), () => {});
  const { differences, matched } = metered(certificate, () =>
    compare(given, stateTheorems(new Signature(certificate))),
  );
  for (const difference of differences) {
    channel.diagnostic(new Problem('certificate/other-sources', difference).toDiagnostic());
  }
  if (differences.length > 0) return;
  const present = new Set(matched.map(({ index }) => theorems[index]));
  const absent = results.filter(({ theorem }) => !present.has(theorem!)).map(({ name }) => name);
  if (absent.length > 0) {
    const message = `the certificate leaves out ${absent.length} of the ${results.length} theorems of the sources`;
    const problem = new Problem('certificate/other-sources', message, undefined, { notes: [absent.join(' ')] });
    channel.diagnostic(problem.toDiagnostic(undefined, 'note'));
  }
  channel.output('The signature and the statements are those of the sources.\n');
}
