// A test runner for Stryker that loads the kernel's tests once, as one bundle, so that a mutant takes milliseconds.
// It counts work instead of time, so that a busy machine kills no mutant.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect } from 'vitest';

/** Tests that start processes, or take seconds. */
const LEFT_OUT = /^(files|standalone|fuzz)/;
/** The work of each test without a mutant. It is a file because Stryker may start the runner again. */
const COSTS = 'costs.json';
const [PASSED, FAILED] = [0, 1];

const reached = new Uint8Array(2 ** 14);
const state = { active: -1, work: 0, mostWork: 2 ** 30 - 1 };
const cleanUps = [];

function isActive(mutant) {
  if (++state.work > state.mostWork) throw new Error('too much work');
  reached[mutant] = 1;
  return mutant === state.active;
}

/** Replaces Stryker's switches and counters by `isActive`. */
function instrumented({ path }) {
  const text = readFileSync(path, 'utf8').replace(/stryCov_9fa48\("[^)]*\)/g, '0');
  return { loader: 'ts', contents: text.replace(/stryMutAct_9fa48\("(\d+)"\)/g, 'isActive($1)') };
}

async function bundleTests() {
  const files = readdirSync('test/kernel').filter((name) => name.endsWith('.test.ts') && !LEFT_OUT.test(name));
  const { outputFiles } = await build({
    bundle: true,
    platform: 'node',
    packages: 'external',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [{ name: 'mutants', setup: ({ onLoad }) => onLoad({ filter: /src.kernel./ }, instrumented) }],
    stdin: { contents: files.map((name) => `import './${name}';`).join(''), resolveDir: resolve('test/kernel') },
    write: false,
    format: 'cjs',
    alias: { vitest: './test/kernel/mutation/vitest.js' },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL('test/kernel/bundle.js')) },
  });
  return new Function('require', 'isActive', `'use strict';${outputFiles[0].text}`);
}

function failureOf(test) {
  state.work = 0;
  try {
    test();
    return undefined;
  } catch (error) {
    return String(error);
  } finally {
    for (const cleanUp of cleanUps.splice(0)) cleanUp();
  }
}

function takeCoverage() {
  const coverage = {};
  reached.forEach((isReached, mutant) => isReached && (coverage[mutant] = 1));
  reached.fill(0);
  return coverage;
}

class BundledRunner {
  capabilities() {
    return { reloadEnvironment: true };
  }

  async init() {
    this.bundle = await bundleTests();
    this.tests = this.load();
  }

  load() {
    globalThis.mutationRun = { expect, onTestFinished: (cleanUp) => cleanUps.push(cleanUp), tests: [] };
    this.bundle(createRequire(import.meta.url), isActive);
    return globalThis.mutationRun.tests;
  }

  async dryRun() {
    const mutantCoverage = { static: takeCoverage(), perTest: {} };
    const costs = [];
    const tests = this.tests.map(({ id, name, run }) => {
      const start = performance.now();
      const failureMessage = failureOf(run);
      costs.push(state.work);
      mutantCoverage.perTest[id] = takeCoverage();
      const timeSpentMs = performance.now() - start;
      return { id, name, status: failureMessage ? FAILED : PASSED, failureMessage, timeSpentMs };
    });
    writeFileSync(COSTS, JSON.stringify(costs));
    return { status: 'complete', tests, mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter, mutantActivation }) {
    const costs = (this.costs ??= JSON.parse(readFileSync(COSTS, 'utf8')));
    const killed = (id, failureMessage) =>
      state.work > state.mostWork
        ? { status: 'timeout' }
        : { status: 'killed', killedBy: [id], failureMessage, nrOfTests: 1 };
    Object.assign(state, { active: Number(activeMutant.id), mostWork: 10_000_000 });
    let { tests } = this;
    const fault = mutantActivation === 'static' && failureOf(() => (tests = this.load()));
    if (fault) return killed('0', fault);
    const ids = testFilter ?? tests.map(({ id }) => id);
    for (const id of ids.sort((first, second) => costs[first] - costs[second])) {
      state.mostWork = 10 * costs[id] + 1_000_000;
      const failure = failureOf(tests[id].run);
      if (failure || state.work > state.mostWork) return killed(id, failure);
    }
    return { status: 'survived', nrOfTests: ids.length };
  }
}

/** Which argument of these is only the text of a message. */
const MESSAGE_POSITIONS = { demand: 1, lookUp: 2, within: 0, refuse: 0, Failure: 1 };

function shouldIgnore({ parent, listKey, key }) {
  return listKey === 'arguments' && MESSAGE_POSITIONS[parent.callee.name] === key ? 'a message' : undefined;
}

export const strykerPlugins = [
  { kind: 'TestRunner', name: 'bundled', injectableClass: BundledRunner },
  { kind: 'Ignore', name: 'messages', value: { shouldIgnore } },
];
