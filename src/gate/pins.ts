/** Compares what the required theorems say now with what they said when they were pinned. */
import { type Diagnostic, Problem, type Related } from '../diagnostics/problem.js';
import type { Span } from '../diagnostics/source.js';
import type { JsonFile } from './json-file.js';
import type { DevelopmentPins, PinsFile } from './schemas.js';

type PinnedTheorem = DevelopmentPins['theorems'][number];
type PinnedDeclaration = DevelopmentPins['declarations'][number];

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
    theorems: theorems.map(({ name, digest, statement, worlds }) => ({ name, digest, statement, worlds })),
    declarations: declarations.map(({ name, family, digest }) => ({ name, family, digest })),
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
  const key = ({ name, family, digest }: PinnedDeclaration): string => JSON.stringify([name, family, digest]);
  const [pinnedKeys, currentKeys] = [pinned, current].map(({ declarations }) => new Set(declarations.map(key)));
  const gone = pinned.declarations.filter((declaration) => !currentKeys.has(key(declaration)));
  const pinnedNames = new Set(pinned.declarations.map(({ name }) => name));
  const changes = theorem.declarations
    .map((position) => current.declarations[position])
    .filter((declaration) => !pinnedKeys.has(key(declaration)))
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
    const aligned = (text: string): string => text.replaceAll('\n', '\n        ');
    notes.push(`pinned: ${aligned(pin[part].text)}\nnow:    ${aligned(theorem[part].text)}`);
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
  const pinned = pins.value.developments.find(({ name }) => name === development);
  return current.theorems.flatMap((theorem) => {
    const pin = pinned?.theorems.find(({ name }) => name === theorem.name);
    if (pinned && pin)
      return pin.digest === theorem.digest ? [] : [changed(theorem, pin, current, pinned).toDiagnostic()];
    const notes = ['Run `totalf pin` and commit the result.'];
    const message = `${theorem.name} is required, but has no pin`;
    return [new Problem('gate/pins-stale', message, theorem.span, { notes }).toDiagnostic()];
  });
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
