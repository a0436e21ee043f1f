/** Verifies every development of a `totalf.json`. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { checkNoneUnread } from '../../services/gate/pin-lines.js';
import { checkNoneDropped, checkPins, noteIfOutdated } from '../../services/gate/pins.js';
import type { Project, ProjectDevelopment } from '../../services/gate/project.js';
import type { Requirement } from '../../services/gate/requirements.js';
import type { PinsFile } from '../../services/gate/schemas.js';
import type { Timings } from '../../output/report/outcome.js';
import { runVerification, type Verification, type VerificationOptions } from '../../services/tasks/verification.js';
import type { VerifyRequest } from '../../services/tasks/verify.js';
import { chooseDevelopment } from './project-choice.js';

export { Project } from '../../services/gate/project.js';

type SharedRequest = Omit<VerifyRequest, 'paths' | 'unsafe'>;

export interface DevelopmentRun extends Verification {
  readonly development: ProjectDevelopment;
}

/** What a command line adds to the project's own demands. */
export interface Selection {
  /** The only development to check. */
  readonly named?: string;
  readonly requirements?: readonly Requirement[];
}

/**
 * With a `version` of the pins, each run has what its required theorems say. Stops at the time limit.
 * The certificate, and the requirements of the selection, are about one of the developments.
 */
export async function runDevelopments(
  project: Project,
  request: SharedRequest,
  version: PinsFile['version'] | undefined,
  options: VerificationOptions,
  { named, requirements: added = [] }: Selection = {},
): Promise<DevelopmentRun[]> {
  const about = [...(request.only ?? []), ...added.map(({ name }) => name)].join(' ');
  const needsOne = named !== undefined || request.withCertificate === true || added.length > 0;
  const chosen = needsOne ? chooseDevelopment(project, named, about) : undefined;
  const runs: DevelopmentRun[] = [];
  for (const development of chosen && named !== undefined ? [chosen] : project.developments) {
    const { paths, unsafe, requirements } = development;
    const statementsOf = version && { names: requirements.map(({ name }) => name), version };
    const own = { ...request, paths, unsafe, statementsOf };
    const run = await (development === chosen
      ? runVerification(own, [...requirements, ...added], options)
      : runVerification({ ...own, withCertificate: false, only: [] }, requirements, options));
    runs.push({ ...run, development });
    if (run.diagnostics.some(({ code }) => code === 'limit/timeout')) break;
  }
  return runs;
}

function mergeTimings(all: readonly Timings[]): Timings | undefined {
  if (all.length === 0) return undefined;
  const phases: Record<string, number> = {};
  for (const [phase, time] of all.flatMap((one) => Object.entries(one.phases)))
    phases[phase] = (phases[phase] ?? 0) + time;
  const theorems = all
    .flatMap((one) => one.slowestTheorems)
    .sort((left, right) => right.milliseconds - left.milliseconds);
  return { phases, slowestTheorems: theorems.slice(0, Math.max(...all.map((one) => one.slowestTheorems.length))) };
}

export function mergeRuns(runs: readonly DevelopmentRun[], further: readonly Diagnostic[] = []): Verification {
  return {
    diagnostics: [...runs.flatMap((run) => run.diagnostics), ...further],
    theorems: runs.flatMap((run) => run.theorems.map((theorem) => ({ ...theorem, development: run.development.name }))),
    output: runs.map((run) => run.output).join(''),
    timings: mergeTimings(runs.flatMap((run) => run.timings ?? [])),
    sheets: runs.flatMap((run) => run.sheets ?? []),
    certificate: runs.find((run) => run.certificate !== undefined)?.certificate,
  };
}

export async function verifyProject(
  project: Project,
  request: SharedRequest,
  options: VerificationOptions,
  selection: Selection,
): Promise<Verification> {
  const pins = project.readPins();
  const runs = await runDevelopments(project, request, pins?.value.version, options, selection);
  if (!pins) return mergeRuns(runs);
  const isRequired = (development: string, theorem: string): boolean =>
    project.developments.some(
      ({ name, requirements }) => name === development && requirements.some((one) => one.name === theorem),
    );
  const changes = runs.flatMap(({ development, statements }) =>
    statements ? checkPins(pins, development.name, statements) : [],
  );
  const unread = checkNoneUnread(pins, (name) => project.developments.some((one) => one.name === name));
  return mergeRuns(runs, [...changes, ...checkNoneDropped(pins, isRequired), ...unread, ...noteIfOutdated(pins)]);
}
