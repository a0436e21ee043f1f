/**
 * A lemma is a total family whose types say all that it means, so that its function need not return a derivation of it.
 * Keeping a derivation is always right, so every doubt is settled that way.
 */
import { equal } from '../../kernel/equality.js';
import type { Theory } from '../../kernel/proof.js';
import type { Signature } from '../../kernel/signature.js';
import { select, type Statement } from '../../kernel/statement.js';
import { familyOf, Tag, telescope, type Term } from '../../kernel/term.js';
import { type Binder, constantsIn, neededBy, opened } from './binders.js';

/** The types of a family's constructors, and of the entries of blocks that have it. */
function rulesOf(signature: Signature, family: number): Term[] {
  const entries = signature.blocks.flatMap(({ types, someCount }) => types.slice(someCount));
  return [
    ...signature.constructorsOf(family).map(({ type }) => type),
    ...entries.filter((one) => familyOf(one) === family),
  ];
}

/** Whether a constructor holds what its type does not show: a plain value, a count, or a choice between constants. */
function holdsData(signature: Signature, family: number): boolean {
  const constructors = signature.constructorsOf(family);
  const isPlain = ({ type }: Binder): boolean => telescope(type).target.args.length === 0 && !isEmpty(signature, type);
  return constructors.some(({ type, index }) => {
    const { domains, target } = telescope(type);
    const all = opened([...domains, target]);
    const indices = neededBy(
      all.map((one) => one.type),
      all,
    );
    const premises = all.slice(0, -1).filter((one) => !indices.includes(one));
    if (premises.length === 0) return constructors.some((other) => other.index !== index && equal(other.type, type));
    return premises.some(isPlain) || (premises.length === 1 && equal(premises[0].type, all.at(-1)!.type));
  });
}

function isEmpty(signature: Signature, type: Term): boolean {
  return signature.constructorsOf(familyOf(type)).length === 0 && rulesOf(signature, familyOf(type)).length === 0;
}

/** Each output is a claim about the inputs, or a witness that such a claim mentions. */
function statesClaims(
  signature: Signature,
  { claim, domains, modes }: Statement,
  isData: (family: number) => boolean,
): boolean {
  const all = opened(domains);
  const [inputs, outputs] = [select(all, modes, '+'), select(all, modes, '-')];
  const witnesses = neededBy(
    outputs.map(({ type }) => type),
    outputs,
  );
  const isWitness = (index: Term): boolean =>
    index.tag === Tag.Variable && witnesses.some(({ value }) => value.owner === index.owner);
  const claims = outputs.filter((output) => !witnesses.includes(output)).map(({ type }) => type);
  const isJudgment = (type: Term): boolean =>
    telescope(type).target.args.length > 0 &&
    !isData(familyOf(type)) &&
    !inputs.some((input) => equal(input.type, type));
  if (claim !== 'total') return false;
  if (claims.some((type) => isEmpty(signature, type))) return true;
  return claims.every(isJudgment) && claims.some((type) => !telescope(type).target.args.every(isWitness));
}

export function lemmasOf({ signature, statements }: Theory): Set<number> {
  const data = new Map<number, boolean>();
  const isData = (family: number): boolean =>
    data.get(family) ?? data.set(family, holdsData(signature, family)).get(family)!;
  const lemmas = new Set(statements.map(({ family }) => family));
  for (const statement of statements) if (!statesClaims(signature, statement, isData)) lemmas.delete(statement.family);
  const families = [...signature.types.keys()].filter((index) => signature.isFamily(index));
  const someTypes = signature.blocks.flatMap(({ types, someCount }) => types.slice(0, someCount));
  let exported = [
    ...someTypes,
    ...families.flatMap((family) => [
      signature.types[family],
      ...(lemmas.has(family) ? [] : rulesOf(signature, family)),
    ]),
  ];
  // A family that exported types speak of needs its constructors, and so do those that these speak of.
  while (exported.length > 0)
    exported = [...constantsIn(exported)].flatMap((index) => (lemmas.delete(index) ? rulesOf(signature, index) : []));
  return lemmas;
}
