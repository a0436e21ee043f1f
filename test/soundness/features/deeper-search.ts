/** Inputs that are often empty, for reasons that take splits of recursive variables, `%unique` or the right order. */
import type { Builder, Feature, Statement } from '../builder.js';
import { parse } from '../notation.js';
import { open } from '../terms.js';

const CONSTRAINED = 'inputs that constrain each other';
const HALF_IS_UNIQUE = ['%worlds () (half _ _).', '%unique half +N -1H.'];

function stateConstrained({ random, declarations }: Builder): Statement {
  const variables = random.pick([['M'], ['M'], ['M', 'N']]);
  const index = (): string => {
    let text = random.pick([...variables, ...variables, 'z']);
    for (let count = random.below(4); count > 0; count--) text = `(s ${text})`;
    return text;
  };
  const kinds = [
    () => `even ${index()}`,
    () => `below ${index()} ${index()}`,
    () => `half ${index()} ${index()}`,
    () => `half ${index()} ${index()}`,
    () => `image ${index()}`,
  ];
  const types = Array.from({ length: 1 + random.below(3) }, () => random.pick(kinds)());
  if (random.chance(0.3) && !declarations.some(({ text }) => text === HALF_IS_UNIQUE[0]))
    declarations.push(...HALF_IS_UNIQUE.map((text) => ({ text })));
  const binders = [...variables.map((name) => `{${name}:nat}`), ...types.map((type, i) => `{D${i}:${type}}`)];
  return { inputs: open(parse(`${binders.join(' ')} type`)).variables, outputs: [] };
}

export const DEEPER_SEARCH: Feature[] = [
  {
    name: CONSTRAINED,
    chance: 0.15,
    data: [
      'even : nat -> type',
      'even/z : even z',
      'even/s : {N:nat} even N -> even (s (s N))',
      'below : nat -> nat -> type',
      'below/z : {N:nat} below z (s N)',
      'below/s : {M:nat} {N:nat} below M N -> below (s M) (s N)',
      'half : nat -> nat -> type',
      '%mode half +N -H',
      'half/z : half z z',
      'half/s : {N:nat} {H:nat} half N H -> half (s (s N)) (s H)',
      'image : nat -> type',
      'image/i : {F:nat -> nat} {N:nat} even N -> image (s (F N))',
    ],
    state: stateConstrained,
    // It is for the oracle to say whether the clause was needed.
    rewrite: (_, { features }) => (features.has(CONSTRAINED) ? [] : undefined),
  },
  // The judge gives this to each theorem that has the note.
  { name: 'deeper search', chance: 1, needs: CONSTRAINED },
];
