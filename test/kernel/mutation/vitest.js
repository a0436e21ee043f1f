// What the kernel's tests use of Vitest. It only collects them.
import { format } from 'node:util';

export const { expect, onTestFinished, tests } = globalThis.mutationRun;
const path = [];

export function describe(name, collect) {
  path.push(name);
  collect();
  path.pop();
}

export function it(name, run) {
  tests.push({ id: String(tests.length), name: [...path, name].join(' '), run });
}

it.each = (rows) => (name, run) => {
  for (const row of rows.map((row) => (Array.isArray(row) ? row : [row]))) it(format(name, row[0]), () => run(...row));
};
