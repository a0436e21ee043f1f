import { isError } from '../../../language/diagnostics/problem.js';
import { type ExitStatus } from '../../../output/report/outcome.js';
import { runVerification, type Verification } from '../../../services/tasks/verification.js';
import { defineCommand, usageError } from '../command.js';
import { DEVELOPMENT_OPTIONS, PATHS, requireOneOrigin } from '../development.js';
import { projectFilesBeside, protectInputs, writeOutput } from '../outputs.js';
import { REPORT_OPTIONS, Reporter, taskOptions } from '../reporter.js';
import type { Watching } from '../watch.js';
import { nodeFiles } from '../../../host/node/files.js';

async function htmlOf(title: string, verification: Verification): Promise<string> {
  const [{ readFileSync }, { renderHtml }] = await Promise.all([
    import('node:fs'),
    import('../../../output/report/html.js'),
  ]);
  const asset = (name: string): string => readFileSync(new URL(`./page/${name}`, import.meta.url), 'utf8');
  return renderHtml(title, verification, verification.sheets ?? [], {
    script: asset('page.js'),
    style: asset('style.css'),
  });
}

export const verify = defineCommand({
  name: 'verify',
  describe: 'Check every declaration of a development',
  positionals: {
    paths: PATHS,
  },
  options: {
    total: { type: 'flag', describe: "Also extract each theorem's proof, and have the kernel check it" },
    certificate: { type: 'string', describe: 'Write the certificate to this file. Implies --total' },
    theorem: { type: 'list', describe: 'Put only these theorems, and what they need, in the certificate' },
    require: { type: 'list', describe: 'Fail unless these theorems are certified. Implies --total' },
    ...DEVELOPMENT_OPTIONS,
    html: { type: 'string', describe: 'Write a report to this file, as one self-contained page' },
    verbose: { type: 'flag', describe: 'List every theorem and every missing case' },
    timings: { type: 'flag', describe: 'Show the time by phase, and the slowest theorems' },
    jobs: { type: 'count', describe: 'Use at most this many threads for checking' },
    watch: { type: 'flag', describe: 'Keep running, and check again from the first change whenever a file changes' },
    ...REPORT_OPTIONS,
  },
  async run(values) {
    const { paths, certificate, html, unsafe, verbose, timings, jobs } = values;
    if (values.theorem.length > 0 && certificate === undefined) throw usageError('--theorem needs --certificate');
    requireOneOrigin(values);
    if (paths.length === 0 && unsafe)
      throw usageError('--unsafe needs a path', 'In totalf.json, each development has its own "unsafe".');
    const requirements = values.require.map((name) => ({ name }));
    const outputs = [html ?? [], certificate ?? []].flat();
    const request = {
      total: values.total || certificate !== undefined || values.require.length > 0,
      withCertificate: certificate !== undefined,
      only: values.theorem,
      withSheets: html !== undefined,
      withTimings: timings,
      verbose,
      jobs,
    };
    const verifyOnce = async (watching?: Watching): Promise<ExitStatus> => {
      const reporter = new Reporter(values.format);
      const options = { ...(await taskOptions(values)), ...reporter.listeners, ...watching };
      let verification: Verification;
      if (paths.length > 0) {
        protectInputs(outputs, paths, projectFilesBeside(outputs));
        verification = await runVerification({ ...request, paths, unsafe }, requirements, options);
      } else {
        const { Project, verifyProject } = await import('../project-run.js');
        const project = new Project(nodeFiles, values.config, watching?.onRead);
        const listed = project.developments.flatMap((development) => development.paths);
        protectInputs(outputs, listed, [project.path, project.pinsPath, ...projectFilesBeside(outputs)]);
        verification = await verifyProject(project, request, options, { named: values.development, requirements });
      }

      const diagnostics = [...verification.diagnostics];
      if (html !== undefined) {
        const title = paths.join(' ') || (values.config ?? 'totalf.json');
        diagnostics.push(...writeOutput(html, await htmlOf(title, verification)));
      }
      if (certificate !== undefined && verification.certificate !== undefined && !diagnostics.some(isError)) {
        diagnostics.push(...writeOutput(certificate, verification.certificate));
      }
      return reporter.finish({ ...verification, diagnostics, input: paths.at(0) ?? values.config }, verbose);
    };
    return values.watch ? (await import('../watch.js')).watch(values.format, verifyOnce) : verifyOnce();
  },
});
