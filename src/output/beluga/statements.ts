/** The type of the function for a theorem. */
import { select, type Statement } from '../../kernel/statement.js';
import { constant, Tag, type Term, TYPE } from '../../kernel/term.js';
import { type Binder, neededBy, opened, quantified, valuesOf } from './binders.js';
import { Inexpressible } from './inexpressible.js';
import type { Schema } from './schemas.js';
import type { Vocabulary } from './vocabulary.js';

export interface Heading {
  readonly statement: Statement;
  readonly name: string;
  readonly schema: Schema;
  /** `{parameters} result`. Of totality: the inputs. Of uniqueness: the arguments of one derivation, the outputs of
   *  another, and the two derivations. */
  readonly type: Term;
  readonly hints: readonly (string | undefined)[];
  /** The constructor of the result's family, unless the result is the only output itself. */
  readonly packing: number | undefined;
  /** Whether a derivation of the theorem's family is the last output. */
  readonly derives: boolean;
}

type Parts = Pick<Heading, 'type' | 'hints' | 'packing' | 'derives'>;

function hintsOf(binders: readonly Binder[]): (string | undefined)[] {
  return binders.map(({ hint }) => hint);
}

function typesOf(binders: readonly Binder[]): Term[] {
  return binders.map(({ type }) => type);
}

/** Beluga infers a wrong function from one that mentions a parameter. */
function canInfer(schema: Schema, indices: readonly Binder[]): boolean {
  return !schema.isOpen || indices.every(({ type }) => type.tag !== Tag.Pi);
}

function derivationOf(family: number, args: readonly Binder[]): Binder {
  return opened([constant(family, valuesOf(args))], ['D'])[0];
}

function totality(vocabulary: Vocabulary, { family, domains, modes }: Statement, name: string, schema: Schema): Parts {
  const args = opened(domains, vocabulary.entries[family].hints);
  const derives = !vocabulary.lemmas.has(family);
  const inputs = select(args, modes, '+');
  const outputs = [...select(args, modes, '-'), ...(derives ? [derivationOf(family, args)] : [])];
  const hints = hintsOf(inputs);
  if (outputs.length === 1 && outputs[0].type.tag !== Tag.Pi)
    return { type: quantified(inputs, outputs[0].type), hints, packing: undefined, derives };
  const indices = neededBy(typesOf(outputs), inputs);
  const kind = quantified(indices, TYPE);
  const result = constant(vocabulary.add(`${name}-result`, kind, hintsOf(indices)), valuesOf(indices));
  const fields = [...indices, ...outputs];
  const packing = vocabulary.add(
    `${name}-gives`,
    quantified(fields, result),
    hintsOf(fields),
    indices.length,
    canInfer(schema, indices),
  );
  return { type: quantified(inputs, result), hints, packing, derives };
}

function uniqueness(
  vocabulary: Vocabulary,
  { family, domains, modes }: Statement,
  name: string,
  schema: Schema,
): Parts {
  const names = vocabulary.entries[family].hints;
  const first = opened(domains, names);
  const shared = first.map((binder, at) => (modes[at] === '+' ? binder : undefined));
  const second = opened(domains, names, shared);
  const [left, right] = [select(first, modes, '1'), select(second, modes, '1')];
  if (neededBy(typesOf(left), select(first, modes, '-')).length > 0)
    throw new Inexpressible('the type of a unique output depends on an output that is not unique');
  const fields = [...neededBy(typesOf(left), select(first, modes, '+')), ...left];
  const indices = [...fields, ...right];
  const same = vocabulary.add(`${name}-same`, quantified(indices, TYPE), hintsOf(indices));
  const reflexive = quantified(fields, constant(same, valuesOf([...fields, ...left])));
  const packing = vocabulary.add(`${name}-refl`, reflexive, hintsOf(fields), fields.length, canInfer(schema, fields));
  const parameters = [
    ...first,
    ...select(second, modes, '-1'),
    derivationOf(family, first),
    derivationOf(family, second),
  ];
  const type = quantified(parameters, constant(same, valuesOf(indices)));
  return { type, hints: hintsOf(parameters), packing, derives: false };
}

export function headingOf(vocabulary: Vocabulary, statement: Statement, name: string, schema: Schema): Heading {
  const parts = (statement.claim === 'total' ? totality : uniqueness)(vocabulary, statement, name, schema);
  return { statement, name, schema, ...parts };
}
