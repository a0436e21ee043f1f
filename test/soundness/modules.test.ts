/** Generated developments as signatures. Their instances may prove no more than the same text does without modules. */
import { expect, test } from 'vitest';
import { sourceOf } from './development.js';
import { FEATURES } from './features/index.js';
import { generate } from './generate.js';
import { verdictsOn } from './product.js';

const DEVELOPMENTS = Number(process.env.MODULE_DEVELOPMENTS ?? 100);

/** The structure maps the leading data to a copy of it, which may have constructors that the signature never saw. */
function versionsOf(declarations, isExtended) {
  const dataLength = declarations.findIndex(({ constant, text }) => !constant || !text.includes(' : '));
  const data = declarations.slice(0, dataLength);
  const families = data.filter(({ text }) => text.endsWith(' : type.')).map(({ constant }) => constant.name);
  const extras = isExtended ? families.map((name) => `${name}/extra : ${name}.\n`) : [];
  const copy = sourceOf(data) + extras.join('');
  const assignments = data.map(({ constant: { name } }) => `${name} := ${name}.\n`).join('');
  return {
    flat: copy + sourceOf(declarations.slice(dataLength)),
    modular: `${copy}%sig S = {\n${sourceOf(declarations)}}.\n%struct i : S = {\n${assignments}}.\n`,
  };
}

const totalNames = ({ theorems }) => theorems.filter(({ status }) => status === 'total').map(({ name }) => name);

test('an instance has only theorems that hold without modules, and the kernel agrees', { timeout: 0 }, () => {
  const faults = [];
  const kept = { same: 0, extended: 0 };
  for (let seed = 0; seed < DEVELOPMENTS; seed++) {
    const declarations = generate(seed, FEATURES);
    if (declarations.some(({ text }) => text.startsWith('%use'))) continue;
    for (const data of ['same', 'extended']) {
      const { flat, modular } = versionsOf(declarations, data === 'extended');
      const flatVerdicts = verdictsOn(flat, true);
      // A `%prove` that fails in the signature is not tried again, so there it has no clauses to hide.
      if (data === 'extended' && flatVerdicts.errors.some(({ code }) => code === 'prover/hidden-clauses')) continue;
      const expected = totalNames(flatVerdicts).map((name) => `i.${name}`);
      const verdicts = verdictsOn(modular, true);
      const found = totalNames(verdicts).filter((name) => name.startsWith('i.'));
      kept[data] += found.length;
      const wrong = [...found.filter((name) => !expected.includes(name)), ...verdicts.disagreements];
      faults.push(...wrong.map((fault) => `seed ${seed}, ${data} data: ${fault}`));
    }
  }
  expect(faults).toEqual([]);
  expect(kept.same).toBeGreaterThan(DEVELOPMENTS / 2);
  expect(kept.extended).toBeLessThan(kept.same * 0.9);
});
