/**
 * A reviewer reads a pins file's texts and lines, not its digests, so each must be true of the sources too.
 * Anyone can compute a seal: it shows an edit by hand, and the comparison with the sources shows a false one.
 */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { hash } from './hash.js';
import type { JsonFile, JsonPath } from './json-file.js';
import type { PinnedDeclaration, PinnedTheorem, PinsFile } from './schemas.js';
import { statementShape, worldsShape } from './text-shape.js';

type Pins = JsonFile<PinsFile>;

const SHAPES = { statement: statementShape, worlds: worldsShape } as const;
const MOST_LINES_SHOWN = 10;

export function sealOf({ name, digest, statement, worlds }: PinnedTheorem): string {
  return hash(JSON.stringify([name, digest, statement.text, worlds.text]));
}

export function lineOf({ name, family, builtin, digest }: PinnedDeclaration): string {
  return JSON.stringify([name, family, builtin, digest]);
}

export function comparison(pinned: string, now: string): string {
  const aligned = (text: string): string => text.replaceAll('\n', '\n        ');
  return `pinned: ${aligned(pinned)}\nnow:    ${aligned(now)}`;
}

function altered(pins: Pins, path: JsonPath, message: string, ...notes: string[]): Diagnostic {
  return new Problem('gate/pins-altered', message, pins.spanAt(path), {
    notes: [...notes, 'Restore the file, or run `totalf pin` and review what that changes.'],
  }).toDiagnostic();
}

/** Assumes that `pin`, which is at `path`, has the digest of `theorem`. */
export function checkTheoremLines(
  pins: Pins,
  path: JsonPath,
  pin: PinnedTheorem,
  theorem: PinnedTheorem,
): Diagnostic[] {
  const wrong = (keys: JsonPath, what: string, ...notes: string[]): Diagnostic[] => [
    altered(pins, [...path, ...keys], `the pin of ${pin.name} does not agree with the sources in ${what}`, ...notes),
  ];
  for (const part of ['statement', 'worlds'] as const) {
    const [pinned, now] = [pin[part], theorem[part]];
    if (SHAPES[part](pinned.text) !== SHAPES[part](now.text))
      return wrong([part, 'text'], `the text of its ${part}`, comparison(pinned.text, now.text));
    if (pinned.digest !== now.digest) return wrong([part, 'digest'], `the digest of its ${part}`);
  }
  if (JSON.stringify(pin.wildcards) !== JSON.stringify(theorem.wildcards)) return wrong(['wildcards'], 'its wildcards');
  if (pin.seal === (pins.value.version === 1 ? undefined : sealOf(pin))) return [];
  return [altered(pins, [...path, 'seal'], `the pin of ${pin.name} was edited after it was written`)];
}

/** Assumes that the development at `index` has the same theorems as `current` comes from, with the same digests. */
export function checkDeclarationLines(pins: Pins, index: number, current: readonly PinnedDeclaration[]): Diagnostic[] {
  const path = ['developments', index, 'declarations'];
  const unmatched = new Map<string, PinnedDeclaration[]>();
  for (const declaration of current) {
    const line = lineOf(declaration);
    if (!unmatched.get(line)?.push(declaration)) unmatched.set(line, [declaration]);
  }
  const faults: [JsonPath, string][] = [];
  pins.value.developments[index].declarations.forEach((declaration, position) => {
    if (unmatched.get(lineOf(declaration))?.pop()) return;
    faults.push([[...path, position], `the line for ${declaration.name} does not agree with the sources`]);
  });
  if (faults.length === 0) {
    for (const { name } of [...unmatched.values()].flat())
      faults.push([path, `the pins have no line for ${name}, on which a pinned theorem depends`]);
  }
  return faults.slice(0, MOST_LINES_SHOWN).map(([place, message]) => altered(pins, place, message));
}

/** Only the first of two entries with one name would be checked, and none of a development that the project lacks. */
export function checkNoneUnread(pins: Pins, isDevelopment: (name: string) => boolean): Diagnostic[] {
  const repeated = (entries: readonly { name: string }[], path: JsonPath): Diagnostic[] =>
    entries.flatMap(({ name }, index) =>
      entries.findIndex((other) => other.name === name) < index
        ? [altered(pins, [...path, index, 'name'], `${name} is pinned twice`)]
        : [],
    );
  const { developments } = pins.value;
  return [
    ...repeated(developments, ['developments']),
    ...developments.flatMap(({ name, theorems, declarations }, index) =>
      theorems.length > 0 || declarations.length === 0 || isDevelopment(name)
        ? repeated(theorems, ['developments', index, 'theorems'])
        : checkDeclarationLines(pins, index, []),
    ),
  ];
}
