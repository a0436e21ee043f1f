/** Reads the mode of `%mode`, `%covers` and `%unique`. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Elaborator } from '../../language/elaborate/elaborator.js';
import { blanks, mapped } from '../../language/lf/arrays.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { slotOf, Tag, type Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { ModeSpecification, Polarity } from '../../language/syntax/surface.js';
import { requireArity, requireOwnFamily } from '../call-patterns.js';
import type { Mode } from '../evidence.js';

export interface ModedFamily {
  readonly family: Constant;
  readonly mode: Mode;
  /** What each argument is called, if it is written. */
  readonly names: readonly (string | undefined)[];
}

/** An argument must be at least as determined as each argument whose type mentions it. */
const DETERMINACY: Readonly<Record<Polarity, number>> = { '*': 0, '-': 1, '-1': 2, '+': 3 };

export function isInput(polarity: Polarity): boolean {
  return polarity === '+';
}

export function isOutput(polarity: Polarity): boolean {
  return polarity === '-' || polarity === '-1';
}

export function argumentsIn(atom: Term, mode: Mode, polarity: Polarity): Term[] {
  const selected = blanks<Term>(0);
  for (let i = 0; i < atom.args.length; i++) if (mode[i] === polarity) selected.push(atom.args[i]);
  return selected;
}

export function readMode(specification: ModeSpecification, signature: Signature, source: Source): ModedFamily {
  const invalid = (message: string): Problem => new Problem('mode/invalid', message, source.span(specification));
  const written = specification.form === 'short' ? specification.args : specification.bindings;
  const names = written.map(({ name }) => (name === '' ? undefined : name));

  let family: Constant;
  /** For each argument, which of the written ones it is; -1 for an implicit one. */
  let writtenAt: number[];
  if (specification.form === 'short') {
    family = signature.resolvePredicate(specification.family, source);
    if (!specification.hasImplicit) requireArity(family, written.length, specification, source);
    const implicit = family.binders.length - written.length;
    writtenAt = mapped(family.binders, (_, position) => Math.max(-1, position - implicit));
  } else {
    const { binders, target } = new Elaborator(signature, source).telescope(
      specification.bindings,
      specification,
      specification.target,
    );
    if (target.tag !== Tag.Constant || binders.length > written.length)
      throw invalid('a mode must end in a family applied to its variables');
    family = target.head;
    writtenAt = mapped(target.args, slotOf);
    if (writtenAt.includes(-1)) {
      throw invalid(`each argument of ${family.name}, the implicit ones too, must be a variable`);
    }
  }

  requireOwnFamily(family, specification, source);
  const mode = mapped(writtenAt, (at): Polarity => (at < 0 ? '*' : written[at].polarity));
  const nameOf = (position: number): string => names[writtenAt[position]] ?? family.binders[position].name ?? '_';
  for (let position = mode.length - 1; position >= 0; position--) {
    forEachSlot(family.binders[position].type, (index) => {
      if (DETERMINACY[mode[index]] >= DETERMINACY[mode[position]]) return;
      if (writtenAt[index] < 0) mode[index] = mode[position];
      else
        throw invalid(
          `${nameOf(index)} occurs in the type of ${mode[position]}${nameOf(position)}, so it cannot have the mode ${mode[index]}`,
        );
    });
  }
  return { family, mode, names: writtenAt.map((at) => (at < 0 ? undefined : names[at])) };
}
