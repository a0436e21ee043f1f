import { type Diagnostic, isError, problemsOf } from '../../../language/diagnostics/problem.js';
import { type ExitStatus } from '../../../output/report/outcome.js';
import { runVerification, type Verification } from '../../../services/tasks/verification.js';
import { defineCommand, usageError } from '../command.js';
import { CONFIG_OPTION, REPORT_OPTIONS, Reporter, taskOptions } from '../reporter.js';
import type { Watching } from '../watch.js';
import { nodeFiles } from '../../../host/node/files.js';

/** A file that cannot be written is reported with the run's other diagnostics. */
async function write(path: string, content: string): Promise<Diagnostic[]> {
  const { writeAtomically } = await import('../../../pipeline/writing.js');
  try {
    writeAtomically(nodeFiles, path, content);
    return [];
  } catch (error) {
    return problemsOf(error).map((problem) => problem.toDiagnostic());
  }
}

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
    paths: {
      count: 'many',
      describe: 'Source files, .cfg files, or folders with a sources.cfg. Without any, the developments of totalf.json',
    },
  },
  options: {
    total: { type: 'flag', describe: "Also extract each theorem's proof, and have the kernel check it" },
    certificate: { type: 'string', describe: 'Write the certificate to this file. Implies --total' },
    theorem: { type: 'list', describe: 'Put only these theorems, and what they need, in the certificate' },
    require: { type: 'list', describe: 'Fail unless these theorems are certified. Implies --total' },
    unsafe: { type: 'flag', describe: 'Allow %trustme, %assert and %thaw' },
    ...CONFIG_OPTION,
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
    if (paths.length > 0 && values.config !== undefined) throw usageError('give either paths or --config');
    if (paths.length === 0 && (unsafe || certificate !== undefined || values.require.length > 0)) {
      throw usageError(
        '--certificate, --require and --unsafe need a path',
        'Put paths before --require and --theorem, which take every word after them.',
        'In totalf.json, each development has its own "require" and "unsafe".',
      );
    }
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
        const requirements = values.require.map((name) => ({ name }));
        verification = await runVerification({ ...request, paths, unsafe }, requirements, options);
      } else {
        const { Project, verifyProject } = await import('../project-run.js');
        verification = await verifyProject(new Project(nodeFiles, values.config, watching?.onRead), request, options);
      }

      const diagnostics = [...verification.diagnostics];
      if (html !== undefined) {
        const title = paths.join(' ') || (values.config ?? 'totalf.json');
        diagnostics.push(...(await write(html, await htmlOf(title, verification))));
      }
      if (certificate !== undefined && verification.certificate !== undefined && !diagnostics.some(isError)) {
        diagnostics.push(...(await write(certificate, verification.certificate)));
      }
      return reporter.finish({ ...verification, diagnostics, input: paths.at(0) ?? values.config }, verbose);
    };
    return values.watch ? (await import('../watch.js')).watch(values.format, verifyOnce) : verifyOnce();
  },
});
