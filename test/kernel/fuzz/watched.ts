/** A copy of the kernel that counts its calls and turns of loops, so that a hang is found without a clock. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import ts from 'typescript';

export class Hang extends Error {}

/** Ticks without a call of the kernel's `step`. Reading a mutant is not metered, and takes far fewer. */
const MOST_UNMETERED = 2_000_000;
/** In all, for a meter that never says stop. The kernel's own limit comes at a tenth of this. */
const MOST_TICKS = 2_000_000_000;

const COUNTERS = `let sinceStep = 0, ticks = 0;
  function $metered() { ticks += sinceStep; sinceStep = 0; }
  function $tick() { if (++sinceStep > ${MOST_UNMETERED} || ticks > ${MOST_TICKS}) throw new Hang('it does not stop'); }
  function $restart() { sinceStep = ticks = 0; }`;

/** Puts a tick at the start of each body of a loop or function. */
function withTicks(context) {
  const { factory } = context;
  const call = (name) => factory.createCallExpression(factory.createIdentifier(name), undefined, []);
  const visit = (node) => {
    const { parent } = node;
    const visited = ts.visitEachChild(node, visit, context);
    const isLoopBody = parent && ts.isIterationStatement(parent, false) && parent.statement === node;
    const isFunctionBody = parent && ts.isFunctionLike(parent) && parent.body === node;
    if (!isLoopBody && (!isFunctionBody || ts.isConstructorDeclaration(parent))) return visited;
    const tick = call(parent.name?.text === 'step' ? '$metered' : '$tick');
    if (!ts.isStatement(node) && !ts.isBlock(node)) return factory.createComma(tick, visited);
    return factory.createBlock([factory.createExpressionStatement(tick), visited]);
  };
  return (file) => ts.visitNode(file, visit);
}

function instrumented(source) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, useDefineForClassFields: false };
  return ts.transpileModule(source, { compilerOptions, transformers: { before: [withTicks] } }).outputText;
}

/** Loads the module `source`, whose imports start from `folder`. Its `restart` sets the counts back. */
export async function watched(source, folder) {
  const load = ({ path }) => ({ contents: instrumented(readFileSync(path, 'utf8')) });
  const { outputFiles } = await build({
    stdin: { contents: instrumented(source), resolveDir: folder },
    plugins: [{ name: 'ticks', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) }],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
  });
  const run = new Function('module', 'require', 'Hang', `${COUNTERS}\n${outputFiles[0].text}\nreturn $restart;`);
  const module = { exports: {} };
  const restart = run(module, createRequire(import.meta.url), Hang);
  return { ...module.exports, restart };
}

export function watchedKernel(folder) {
  const files = ['check', 'failure', 'print', 'read'];
  return watched(files.map((file) => `export * from './${file}.js';`).join('\n'), folder);
}
