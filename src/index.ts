/** totalf as a library: see docs/library.md. Each call works in a thread of its own, and shares nothing. */
import { z } from 'zod';
import { nodeHost as host } from './host/node/host.js';
import { isError } from './language/diagnostics/problem.js';
import { toReport } from './output/report/json.js';
import type { Report } from './output/report/json-schema.js';
import { edited } from './pipeline/edit.js';
import type { LoadRequest } from './services/tasks/load.js';
import { deadlineIn, runTask } from './services/tasks/run-task.js';
import { runVerification } from './services/tasks/verification.js';

export { type Report, reportSchema } from './output/report/json-schema.js';

const limits = {
  /** In seconds. Past it, the report has the error `limit/timeout`. */
  timeout: z.number().positive().optional(),
  /** Stops the work, and rejects the promise. */
  signal: z.instanceof(AbortSignal).optional(),
};

const verifyOptions = z.strictObject({
  /** Has the kernel check each theorem's proof. */
  total: z.boolean().default(false),
  /** Returns the certificate with the report. Implies `total`. */
  certificate: z.boolean().default(false),
  /** Theorems that must be certified. Implies `total`. */
  require: z.array(z.string()).readonly().default([]),
  /** Allows `%trustme`, `%assert` and `%thaw`. */
  unsafe: z.boolean().default(false),
  ...limits,
});

const checkOptions = z.strictObject({
  /** Accepts theorems that rest on named assumptions. */
  allowAssumptions: z.boolean().default(false),
  /** Paths of sources whose signature and statements the certificate must have. */
  against: z.array(z.string().min(1)).readonly().default([]),
  ...limits,
});

const proveOptions = z.strictObject({
  /** How many search steps may go by without a case being proved. */
  steps: z.int().positive().optional(),
  /** Allows `%trustme`, `%assert` and `%thaw`. */
  unsafe: z.boolean().default(false),
  ...limits,
});

const refuteOptions = z.strictObject({
  /** How many search steps it may take. */
  steps: z.int().positive().optional(),
  /** Makes other random choices. */
  seed: z.int().positive().optional(),
  /** Looks for inputs without outputs, or for inputs without a derivation by the family's own clauses. */
  as: z.enum(['theorem', 'function']).optional(),
  /** Allows `%trustme`, `%assert` and `%thaw`. */
  unsafe: z.boolean().default(false),
  ...limits,
});

const certificateInput = z.union([z.string().min(1), z.strictObject({ text: z.string() })]);

const inputs = z
  .array(z.union([z.string().min(1), z.strictObject({ path: z.string().min(1), text: z.string() })]))
  .min(1);

/** A path, or text with the name that diagnostics should give it. */
export type Input = z.input<typeof inputs>[number];
export type VerifyOptions = z.input<typeof verifyOptions>;
export type CheckOptions = z.input<typeof checkOptions>;
export type ProveOptions = z.input<typeof proveOptions>;
export type RefuteOptions = z.input<typeof refuteOptions>;

export interface VerifyReport extends Report {
  /** Present when it was asked for and `ok` is true. */
  certificate?: string;
}

export interface ProveReport extends Report {
  /** Whether the theorem is total with the proof, and nothing fails that did not fail before. */
  proved: boolean;
  /** What `totalf prove` prints. Unless `proved` is true, it has only the cases that were solved. */
  proof: string;
  /** Each source that the proof changes, with its whole new text. Empty unless `proved` is true. */
  sources: { path: string; text: string }[];
}

export interface RefuteReport extends Report {
  /** The disproof. It is present exactly if the theorem was refuted. */
  certificate?: string;
}

function validated<Value>(what: string, schema: z.ZodType<Value>, given: unknown): Value {
  const { success, data, error } = schema.safeParse(given);
  if (!success) throw new TypeError(`Invalid ${what}:\n${z.prettifyError(error)}`, { cause: error });
  return data;
}

function sourcesOf(input: Input | readonly Input[]): Pick<LoadRequest, 'paths' | 'texts'> {
  const given = validated('input', inputs, [input].flat());
  const texts = given.filter((one) => typeof one !== 'string');
  if (new Set(texts.map(({ path }) => path)).size < texts.length) {
    throw new TypeError('Invalid input: two texts have the same path');
  }
  return { paths: given.map((one) => (typeof one === 'string' ? one : one.path)), texts };
}

/**
 * Checks a development, as `totalf verify` does. The inputs load in order into one signature.
 * What is wrong with the development is in the report; only wrong arguments and `signal` reject the promise.
 */
export async function verify(input: Input | readonly Input[], options: VerifyOptions = {}): Promise<VerifyReport> {
  const sources = sourcesOf(input);
  const { total, certificate, require, unsafe, timeout, signal } = validated('options', verifyOptions, options);
  const request = {
    ...sources,
    total: total || certificate || require.length > 0,
    withCertificate: certificate,
    unsafe,
  };
  const requirements = require.map((name) => ({ name }));
  const verification = await runVerification(request, requirements, { host, deadline: deadlineIn(timeout), signal });
  const isCertified = verification.certificate !== undefined && !verification.diagnostics.some(isError);
  return { ...toReport(verification), ...(isCertified && { certificate: verification.certificate }) };
}

/** Runs the kernel on a certificate, given by its path or its text, as `totalf check` does. */
export async function check(certificate: string | { text: string }, options: CheckOptions = {}): Promise<Report> {
  const given = validated('certificate', certificateInput, certificate);
  const { timeout, signal, ...settings } = validated('options', checkOptions, options);
  const request = { ...(typeof given === 'string' ? { path: given } : given), ...settings };
  const { result, diagnostics, output } = await runTask('check', request, {
    host,
    deadline: deadlineIn(timeout),
    signal,
  });
  return toReport({ diagnostics, output, theorems: [], ...result });
}

/** Searches for the cases that `theorem` lacks, as `totalf prove` does. It writes no file. */
export async function prove(
  theorem: string,
  input: Input | readonly Input[],
  options: ProveOptions = {},
): Promise<ProveReport> {
  const { timeout, signal, ...settings } = validated('options', proveOptions, options);
  const request = { theorem: validated('theorem', z.string().min(1), theorem), ...sourcesOf(input), ...settings };
  const { result, diagnostics } = await runTask('prove', request, { host, deadline: deadlineIn(timeout), signal });
  const edits = result?.proved ? result.edits : [];
  return {
    ...toReport({ diagnostics, output: '', theorems: [] }),
    proved: result?.proved ?? false,
    proof: result?.text ?? '',
    sources: [...new Set(edits.map(({ source }) => source))].map((source) => ({
      path: source.path,
      text: edited(source, edits).text,
    })),
  };
}

/** Looks for a counterexample to `theorem`, as `totalf refute` does. `ok` is false if there is one. */
export async function refute(
  theorem: string,
  input: Input | readonly Input[],
  options: RefuteOptions = {},
): Promise<RefuteReport> {
  const { timeout, signal, as: reading, ...settings } = validated('options', refuteOptions, options);
  const request = {
    theorem: validated('theorem', z.string().min(1), theorem),
    ...sourcesOf(input),
    ...settings,
    reading,
  };
  const { result, diagnostics } = await runTask('refute', request, { host, deadline: deadlineIn(timeout), signal });
  const certificate = result?.certificate;
  return { ...toReport({ diagnostics, output: '', theorems: [] }), ...(certificate && { certificate }) };
}
