/** Compares what the required theorems say now with what they said when they were pinned. */
import { type Diagnostic, Problem, type Related } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { JsonFile } from './json-file.js';
import { checkDeclarationLines, checkTheoremLines, comparison, lineOf, sealOf } from './pin-lines.js';
import {
  type DevelopmentPins,
  type PinnedDeclaration,
  type PinnedTheorem,
  PINS_VERSION,
  type PinsFile,
} from './schemas.js';

export interface CurrentDeclaration extends PinnedDeclaration {
  readonly span: Span | undefined;
}

export interface CurrentTheorem extends PinnedTheorem {
  readonly span: Span | undefined;
  /** Positions in `Statements.declarations`. */
  readonly declarations: readonly number[];
  readonly closedFamilies: readonly string[];
}

/** What the required theorems of one development say. */
export interface Statements {
  readonly theorems: readonly CurrentTheorem[];
  readonly declarations: readonly CurrentDeclaration[];
}

const MOST_CHANGES_SHOWN = 10;
const REPIN = 'If that is intended, run `totalf pin` and commit the result.';

export function toPins(name: string, { theorems, declarations }: Statements): DevelopmentPins {
  return {
    name,
    theorems: theorems.map((theorem) => {
      const { name, digest, statement, worlds, wildcards } = theorem;
      return { name, digest, statement, worlds, wildcards, seal: sealOf(theorem) };
    }),
    declarations: declarations.map(({ name, family, builtin, digest }) => ({ name, family, builtin, digest })),
  };
}

function describe({ name, family }: PinnedDeclaration): string {
  return family === undefined ? `the declaration of ${name}` : `the constructor ${name} of ${family}`;
}

/** What was added, changed or removed among the declarations that `theorem` depends on. */
function declarationChanges(
  theorem: CurrentTheorem,
  current: Statements,
  pinned: DevelopmentPins,
): { message: string; span?: Span }[] {
  const [pinnedKeys, currentKeys] = [pinned, current].map(({ declarations }) => new Set(declarations.map(lineOf)));
  const gone = pinned.declarations.filter((declaration) => !currentKeys.has(lineOf(declaration)));
  const pinnedNames = new Set(pinned.declarations.map(({ name }) => name));
  const changes = theorem.declarations
    .map((position) => current.declarations[position])
    .filter((declaration) => !pinnedKeys.has(lineOf(declaration)))
    .flatMap((declaration) => {
      const { name, family, span } = declaration;
      const earlier = gone.findIndex((other) => other.name === name && other.family === family);
      if (earlier >= 0) gone.splice(earlier, 1);
      if (earlier >= 0) return [{ message: `${describe(declaration)} has changed`, span }];
      if (family === undefined) return [{ message: `it now depends on ${name}`, span }];
      return pinnedNames.has(family) ? [{ message: `${describe(declaration)} is new`, span }] : [];
    });
  const removed = gone.filter(({ family }) => family !== undefined && theorem.closedFamilies.includes(family));
  return [...changes, ...removed.map((declaration) => ({ message: `${describe(declaration)} was removed` }))];
}

function changed(theorem: CurrentTheorem, pin: PinnedTheorem, current: Statements, pinned: DevelopmentPins): Problem {
  const summaries: string[] = [];
  const notes: string[] = [];
  for (const part of ['statement', 'worlds'] as const) {
    if (theorem[part].digest === pin[part].digest) continue;
    summaries.push(part === 'statement' ? 'its statement has changed' : 'its worlds have changed');
    notes.push(comparison(pin[part].text, theorem[part].text));
  }
  const [pinnedWildcards, wildcards] = [pin, theorem].map((one) => `wildcards: ${one.wildcards?.join(', ') ?? 'none'}`);
  if (theorem.statement.digest === pin.statement.digest && pinnedWildcards !== wildcards) {
    summaries.push('the order in its %reduces has changed');
    notes.push(comparison(pinnedWildcards, wildcards));
  }
  const changes = declarationChanges(theorem, current, pinned);
  summaries.push(...changes.map(({ message }) => message));
  const related: Related[] = [];
  for (const { message, span } of changes.slice(0, MOST_CHANGES_SHOWN)) {
    if (span) related.push({ message, span });
    else if (summaries.length > 1) notes.push(`${message[0].toUpperCase()}${message.slice(1)}.`);
  }
  const [first = 'the declarations that it depends on have changed', ...others] = summaries;
  const message = `${theorem.name} is not the theorem that was pinned: ${first}${others.length > 0 ? `, and ${others.length} more` : ''}`;
  return new Problem('gate/pin-changed', message, theorem.span, {
    notes: [...notes, REPIN],
    related,
    details: { changes: summaries },
  });
}

/** Checks the pins of one development. A required theorem that is missing has its own error, and none here. */
export function checkPins(pins: JsonFile<PinsFile>, development: string, current: Statements): Diagnostic[] {
  const index = pins.value.developments.findIndex(({ name }) => name === development);
  const pinned = pins.value.developments[index] ?? { name: development, theorems: [], declarations: [] };
  const problems = current.theorems.flatMap((theorem) => {
    const position = pinned.theorems.findIndex(({ name }) => name === theorem.name);
    if (position < 0) {
      const notes = ['Run `totalf pin` and commit the result.'];
      const message = `${theorem.name} is required, but has no pin`;
      return [new Problem('gate/pins-stale', message, theorem.span, { notes }).toDiagnostic()];
    }
    const pin = pinned.theorems[position];
    if (pin.digest !== theorem.digest) return [changed(theorem, pin, current, pinned).toDiagnostic()];
    return checkTheoremLines(pins, ['developments', index, 'theorems', position], pin, theorem);
  });
  // Where the theorems differ, there is an error already, and the declarations differ with them.
  if (problems.length > 0 || index < 0 || pinned.theorems.length !== current.theorems.length) return problems;
  return checkDeclarationLines(pins, index, current.declarations);
}

/** It shows whatever else happens, so that no file gets the weaker check unnoticed by claiming an earlier version. */
export function noteIfOutdated(pins: JsonFile<PinsFile>): Diagnostic[] {
  const { version } = pins.value;
  if (version === PINS_VERSION) return [];
  const message = `these pins have version ${version}, which misses some changes of meaning: run \`totalf pin\` again`;
  const notes = ['Do that on sources that you trust, and commit the result.'];
  return [
    new Problem('gate/pins-outdated', message, pins.spanAt(['version']), { notes }).toDiagnostic(undefined, 'note'),
  ];
}

/** Dropping a requirement weakens the gate as much as changing a statement does. */
export function checkNoneDropped(
  pins: JsonFile<PinsFile>,
  isRequired: (development: string, theorem: string) => boolean,
): Diagnostic[] {
  return pins.value.developments.flatMap((development, index) =>
    development.theorems.flatMap(({ name }, position) => {
      if (isRequired(development.name, name)) return [];
      const span = pins.spanAt(['developments', index, 'theorems', position, 'name']);
      const message = `${name} is pinned, but ${development.name} no longer requires it`;
      return [new Problem('gate/pins-stale', message, span, { notes: [REPIN] }).toDiagnostic()];
    }),
  );
}
