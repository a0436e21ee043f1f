import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { resolveSources } from '../../../src/pipeline/files.js';
import { certify } from '../../../src/services/tasks/certify.js';
import { nodeFiles } from '../../../src/host/node/files.js';

export const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** A development that needs every rule of the kernel. */
export const EVERY_RULE = readFileSync(inProject('test/fixtures/every-rule.elf'), 'utf8');

export function caseStudy(name) {
  return resolveSources(nodeFiles, [inProject(`case-studies/${name}`)])
    .sources.map(({ text }) => text)
    .join('\n');
}

/** What `verify --total --certificate` does, in this thread. */
export async function certified(text, { only = [], unsafe = false } = {}) {
  let output = '';
  const development = new Development({ unsafe, output: (printed) => (output += printed) });
  development.load(new Source('test.elf', text));
  const diagnostics = [];
  const channel = {
    diagnostic: (diagnostic) => diagnostics.push(diagnostic),
    stage() {},
    working() {},
    log() {},
    output() {},
  };
  const options = { only, jobs: 1, withCertificate: true, withProofs: false };
  const { theorems, certificate } = await certify(development, options, channel);
  const errors = (all) => all.filter(({ severity }) => severity === 'error');
  return {
    output,
    notes: development.diagnostics.filter(({ severity }) => severity === 'note'),
    analysisErrors: errors(development.diagnostics),
    kernelErrors: errors(diagnostics),
    statuses: Object.fromEntries(development.theorems.map(({ name }, index) => [name, theorems[index].status])),
    text: certificate,
    certificate: certificate && JSON.parse(certificate),
  };
}
