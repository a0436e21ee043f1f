/** What the analysis and the kernel say of a problem: `yes`, `up to instances` or `no`. */
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { verdictOn } from '../../kernel/handmade.js';
import { certificateOf, sourcesOf } from './problems.js';

export const ANSWERS = ['no', 'up to instances', 'yes'];

export function analysisOn(problem) {
  const development = new Development({});
  const [lemmas, claim] = sourcesOf(problem);
  const reductionOf = (name) => development.facts.reductions.get(development.signature.lookUp(name))[0];
  development.load(new Source('lemmas.elf', lemmas));
  problem.facts.forEach(({ upToInstances }, i) => Object.assign(reductionOf(`f${i}`), { upToInstances }));
  development.load(new Source('claim.elf', claim));
  const [error] = development.diagnostics.filter(({ severity }) => severity === 'error');
  if (error && error.code !== 'termination/reduction') throw new Error(`${error.message} in\n${lemmas}${claim}`);
  return error ? 'no' : reductionOf('g').upToInstances ? 'up to instances' : 'yes';
}

export function kernelOn(problem) {
  for (const upToInstances of [undefined, true]) {
    const verdict = verdictOn(certificateOf(problem, upToInstances));
    if (verdict === 'accepted') return upToInstances ? 'up to instances' : 'yes';
    if (!verdict.includes('a reduction does not hold'))
      throw new Error(`${verdict} in\n${sourcesOf(problem).join('')}`);
  }
  return 'no';
}
