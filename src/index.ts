/** totalf as a library: see docs/library.md. Each call works in a thread of its own, and shares nothing. */
import { z } from 'zod';
import { nodeHost as host } from './host/node/host.js';
import { isError } from './language/diagnostics/problem.js';
import { toReport } from './output/report/json.js';
import type { Report } from './output/report/json-schema.js';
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

const certificateInput = z.union([z.string().min(1), z.strictObject({ text: z.string() })]);

const inputs = z
  .array(z.union([z.string().min(1), z.strictObject({ path: z.string().min(1), text: z.string() })]))
  .min(1);

/** A path, or text with the name that diagnostics should give it. */
export type Input = z.input<typeof inputs>[number];
export type VerifyOptions = z.input<typeof verifyOptions>;

export type CheckOptions = z.input<typeof checkOptions>;

export interface VerifyReport extends Report {
  /** Present when it was asked for and `ok` is true. */
  certificate?: string;
}

function validated<Value>(what: string, schema: z.ZodType<Value>, given: unknown): Value {
  const { success, data, error } = schema.safeParse(given);
  if (!success) throw new TypeError(`Invalid ${what}:\n${z.prettifyError(error)}`, { cause: error });
  return data;
}

/**
 * Checks a development, as `totalf verify` does. The inputs load in order into one signature.
 * What is wrong with the development is in the report; only wrong arguments and `signal` reject the promise.
 */
export async function verify(input: Input | readonly Input[], options: VerifyOptions = {}): Promise<VerifyReport> {
  const given = validated('input', inputs, [input].flat());
  const { total, certificate, require, unsafe, timeout, signal } = validated('options', verifyOptions, options);
  const request = {
    paths: given.map((one) => (typeof one === 'string' ? one : one.path)),
    texts: given.filter((one) => typeof one !== 'string'),
    total: total || certificate || require.length > 0,
    withCertificate: certificate,
    unsafe,
  };
  if (new Set(request.texts.map(({ path }) => path)).size < request.texts.length) {
    throw new TypeError('Invalid input: two texts have the same path');
  }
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
  return toReport({ diagnostics, output, theorems: result?.theorems ?? [] });
}
