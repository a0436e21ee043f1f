/** Instances of functions, and order facts that can be peeled or are impossible. */
import type { Builder, Clause, Feature, Statement } from '../builder.js';
import { conclude } from '../calls.js';
import type { Relation } from '../development.js';
import { modeDeclaration, reduces, totality, worldsDeclaration } from '../directives.js';
import { parse } from '../notation.js';
import { familyOf, isBinding, open, root, type Term, Variable } from '../terms.js';

const INSTANCE = 'instance of a function';
const PEELED = 'fact with layers';

/** An instance of the first kind of function is no larger than it; one of the second may be. */
function stateInstance({ random }: Builder): Statement {
  const [from, other] = [random.pick(['nat', 'nat', 'form']), random.pick(['', '{X:nat}', '{X:form}'])];
  const input = random.chance(0.3) ? 'form' : `${from} -> form`;
  const inputs = open(parse(`${other} {F:${input}} type`)).variables;
  const outputs = [new Variable('R', parse(random.chance(0.25) ? `${from} -> form` : 'form'))];
  const relation = random.pick(['<=', '<=', '<=', '<'] as const);
  const reduction = { smaller: [inputs.length], relation, larger: [inputs.length - 1], isLexicographic: false };
  return { inputs, outputs, reduction };
}

/** Declares a lemma from a number to a smaller one, which is not total, and one to a number that is no larger. */
function declareLemmas(builder: Builder): void {
  for (const [name, relation, first] of [
    ['less', '<', '{N:nat} less (s N) N'],
    ['most', '<=', '{N:nat} most N N'],
  ] as const) {
    const { variables } = open(parse('{N:nat} {M:nat} type'));
    const reduction = { smaller: [1], relation, larger: [0], isLexicographic: false };
    const [inputs, outputs] = variables.map((variable) => [variable]);
    const lemma: Relation = {
      name,
      inputs,
      outputs,
      world: builder.world,
      measure: [0],
      reduction,
      features: new Set(),
    };
    builder.declareData(`${name} : nat -> nat -> type`);
    builder.declarations.push(modeDeclaration(lemma));
    builder.declareData(`${name}/here : ${first}`);
    builder.declareData(`${name}/below : {N:nat} {M:nat} ${name} N M -> ${name} (s N) M`);
    builder.declarations.push(worldsDeclaration([lemma]), reduces(lemma, reduction));
    if (relation === '<=') builder.declarations.push(totality('total', [lemma]));
    builder.relations.push(lemma);
  }
}

/** Ends the premises with a comparison that has some `s` on each side, and finds outputs again. */
function withLayeredFact({ head, ...clause }: Clause, relation: Relation, builder: Builder): Clause[] | undefined {
  const { random } = builder;
  if (!relation.reduction) return undefined;
  const layered = (term: Term): Term => (random.chance(0.55) ? layered(root('s', [term])) : term);
  const numbers = clause.variables.filter(({ type }) => !isBinding(type) && familyOf(type) === 'nat');
  const result = new Variable('K', parse('nat'));
  const sides = [root(random.pick([...numbers, ...numbers, 'z'])), root(result)].map(layered);
  const premises = [...clause.premises, root(random.pick(['less', 'most']), sides)];
  const inputs = head.args.slice(0, relation.inputs.length);
  const rewritten = conclude(
    { ...clause, relation, inputs, premises, variables: [...clause.variables, result] },
    builder,
  );
  return rewritten && [rewritten];
}

export const ORDER: Feature[] = [
  {
    name: INSTANCE,
    chance: 0.35,
    needs: '%reduces',
    data: ['form : type', 'atom : nat -> form', 'not : form -> form', 'every : (nat -> form) -> form'],
    shapes: ['form', 'nat -> form', 'form -> form'],
    state: stateInstance,
  },
  // The judge gives this to each relation whose reduction is so stated.
  { name: '%reduces up to instances', chance: 1, needs: INSTANCE },
  // The premise does not cover its outputs, so the claim at stake is the `%reduces`.
  { name: PEELED, chance: 0.25, needs: '%reduces', isFault: true, setUp: declareLemmas, rewrite: withLayeredFact },
];
