import { expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { isWellTyped } from '../../../src/language/lf/typing.js';
import { Development } from '../../../src/pipeline/development.js';
import { certify } from '../../../src/services/tasks/certify.js';

export const NAT = 'nat : type. z : nat. s : nat -> nat. void : type.\n';

export function total(order, pattern, blocks = '') {
  return `%worlds (${blocks}) (${pattern}). %total ${order} (${pattern}).`;
}

export const errorsIn = (diagnostics) => diagnostics.filter(({ severity }) => severity === 'error');

export const lineOf = ({ span }) => span.source.position(span.start).line;

/** Whatever the verdict, every constant that is left must be well typed. */
export function loaded(text, options = {}) {
  const development = new Development(options);
  development.load(new Source('test.elf', text));
  expect(development.signature.constants.filter((constant) => !isWellTyped(constant)).map(({ name }) => name)).toEqual(
    [],
  );
  const errors = errorsIn(development.diagnostics);
  return { development, errors, codes: errors.map(({ code }) => code) };
}

/** As `verify --total`. `gate` has the codes that certification adds. */
export async function certified(text, options = {}) {
  const result = loaded(text, options);
  const gate = [];
  const channel = { diagnostic: ({ code }) => gate.push(code), stage() {} };
  const request = { only: [], jobs: 1, withCertificate: true, withProofs: false };
  const { theorems, certificate } = await certify(result.development, request, channel);
  const statuses = Object.fromEntries(result.development.theorems.map(({ name }, i) => [name, theorems[i].status]));
  return { ...result, gate: gate.filter((code) => code !== 'certificate/no-theorem'), statuses, certificate };
}

/** A row is a description, the codes of the errors, a program that follows `NAT`, and some statuses under `--total`. */
export function table(rows, options = {}) {
  test.each(rows)('%s', async (...[, expected, program, wanted = {}]) => {
    const { errors, gate, statuses } = await certified(NAT + program, options);
    expect(errors.map(({ code, message }) => (expected.includes(code) ? code : `${code}: ${message}`))).toEqual(
      expected,
    );
    expect(gate.filter((code) => code !== 'module/generic')).toEqual([]);
    expect(statuses).toMatchObject(wanted);
  });
}
