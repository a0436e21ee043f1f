/** What a load prints for each declaration, from chatter 3 on. */
import { readMode } from '../../totality/modes/specification.js';
import { Printer } from '../../language/lf/printer.js';
import type { Step } from '../../pipeline/step.js';
import { sourceText } from '../../output/listing/source-text.js';
import type { Declaration, ModeSpecification } from '../../language/syntax/surface.js';
import { type Entry, entryText, laidOut, printOptions } from './display.js';
import type { Parameters } from './parameters.js';

/** The full form, which gives each argument its type, and the implicit ones their modes. */
function modeText(specification: ModeSpecification, { signature, source }: Step, parameters: Parameters): string {
  const { family, mode, names } = readMode(specification, signature, source);
  const slots = family.binders.map((binder, slot) => ({ ...binder, name: names[slot] ?? binder.name }));
  const printer = new Printer(signature, { ...printOptions(parameters), slots });
  const bindings = slots.map((_, slot) => `${mode[slot]}{${printer.typing(slot)}}`);
  const shown = [...slots.keys()].slice(parameters['Print.implicit'] ? 0 : family.implicit);
  return [...bindings, `(${[family.name, ...shown.map((slot) => printer.slotName(slot))].join(' ')})`].join(' ');
}

/** `entries` are those that the declaration added. */
export function echo(
  declaration: Declaration,
  entries: readonly Entry[],
  step: Step,
  parameters: Parameters,
): string[] {
  const written = (): string => laidOut(sourceText(step.source.span(declaration)), parameters);
  const added = (): string[] =>
    entries.map((entry) => entryText(entry, step.signature, parameters, { quantifiers: true }));
  switch (declaration.kind) {
    case 'name':
    case 'query':
    case 'querytabled':
      return [];
    case 'solve':
      return added();
    case 'theorem':
      return added().map((text) => `%theorem ${text}`);
    case 'prove':
    case 'establish':
      return [written(), ...added(), '%QED'];
    case 'mode':
    case 'covers':
    case 'unique':
      return declaration.modes.map((mode) =>
        laidOut(`%${declaration.kind} ${modeText(mode, step, parameters)}.`, parameters),
      );
    case 'trustme':
      return [written()];
    default:
      return entries.length > 0 ? added() : [written()];
  }
}
