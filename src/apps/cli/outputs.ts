/** The files that a command is told to write. None may destroy an input, or another output. */
import { fstatSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { nodeFiles } from '../../host/node/files.js';
import { nodeHost } from '../../host/node/host.js';
import { type Diagnostic, Problem, problemsOf } from '../../language/diagnostics/problem.js';
import { visibleLines } from '../../output/report/style.js';
import { resolveSources, sourceReader } from '../../pipeline/files.js';
import { withReadFiles } from '../../pipeline/read-files.js';
import { writeAtomically } from '../../pipeline/writing.js';
import { SOURCE_EXTENSION } from './paths.js';
import { print, printError } from './terminal.js';

const PROJECT_FILES = ['totalf.json', 'totalf.pins.json'];
const EARLIER_OUTPUT = /^(?:$|<!doctype html>|\{\s*"(?:format|version)":)/;

/** The same for all links to one file, hard or symbolic, and for all ways to name a file that does not exist yet. */
function keyOf(file: string | number): string {
  if (typeof file === 'string' && !nodeFiles.status(file))
    return join(nodeFiles.identity(dirname(file)), basename(file));
  const { dev, ino } = typeof file === 'string' ? statSync(file, { bigint: true }) : fstatSync(file, { bigint: true });
  return `${dev} ${ino}`;
}

/** How to write to `path`, if standard output or standard error already goes there. */
function printerTo(path: string): typeof printError | undefined {
  if (keyOf(path) === keyOf(process.stdout.fd)) return print;
  return keyOf(path) === keyOf(process.stderr.fd) ? printError : undefined;
}

/** Every file that `paths` lead to, readable or not. Only regular files are read: a pipe can be read just once. */
function filesReachedFrom(paths: readonly string[]): string[] {
  const reached: string[] = [];
  const note = (path: string): string | undefined => {
    reached.push(path);
    return nodeFiles.status(path)?.kind === 'file' ? undefined : '';
  };
  withReadFiles(resolveSources(nodeFiles, paths, note).sources, sourceReader(nodeFiles, nodeHost.library, note));
  return reached;
}

/** After `--html *.elf` the first source is not among the paths, so it is known by its extension alone. */
function looksLikeSource(path: string, sources: readonly string[]): boolean {
  const isNamedSo = (name: string): boolean =>
    SOURCE_EXTENSION.test(name) || (extname(name) !== '' && sources.some((one) => extname(one) === extname(name)));
  if (!nodeFiles.status(path) || ![path, nodeFiles.identity(path)].some(isNamedSo)) return false;
  try {
    return !EARLIER_OUTPUT.test(readFileSync(path, 'latin1'));
  } catch {
    return true;
  }
}

/** A project's files beside `outputs`. They are kept even from a run that does not read them. */
export function projectFilesBeside(outputs: readonly string[]): string[] {
  return outputs.flatMap((path) => PROJECT_FILES.map((name) => join(dirname(path), name)));
}

/** Throws if writing `outputs` would destroy something. `paths` lead to the sources, and `others` are kept as well. */
export function protectInputs(outputs: readonly string[], paths: readonly string[], others: readonly string[]): void {
  if (outputs.length === 0) return;
  const sources = filesReachedFrom(paths);
  const inputs = new Map([...sources, ...others].map((path) => [keyOf(path), nodeFiles.paths.relative('.', path)]));
  const replaced = new Set<string>();
  for (const output of outputs) {
    if ((nodeFiles.status(output)?.kind ?? 'file') !== 'file') continue;
    const refusal = (cause: string): Problem =>
      new Problem('output/unwritable', `cannot write ${output}: ${cause}`, undefined, {
        notes: ['Nothing was checked or written. Name another file for the output.'],
      });
    const key = keyOf(output);
    if (inputs.has(key)) throw refusal(`that would destroy the input ${inputs.get(key)}`);
    if (printerTo(output)) continue;
    if (looksLikeSource(output, sources)) throw refusal('it looks like a source file');
    if (replaced.has(key)) throw refusal('it is named for two outputs');
    replaced.add(key);
  }
}

/** A file that cannot be written is reported with the run's other diagnostics. */
export function writeOutput(path: string, content: string): Diagnostic[] {
  try {
    const printer = printerTo(path);
    if (printer) printer(process.stdout.isTTY ? visibleLines(content) : content);
    else writeAtomically(nodeFiles, path, content);
    return [];
  } catch (error) {
    return problemsOf(error).map((problem) => problem.toDiagnostic());
  }
}
