/** Cotypes, and circular terms that the source defines before its theorems, after them, or not at all. */
import type { Builder, Clause, Feature } from '../builder.js';
import type { Relation } from '../development.js';
import { parse } from '../notation.js';
import { familyOf, isBinding, mentions, replacing, root, telescope, type Term } from '../terms.js';
import { instanceOf } from './definitions.js';

const EARLY = 'circular term before the theorems';
const LATE = 'circular term after the theorems';
const RANDOM = 'random priorities';
const RANDOM_FAMILIES = ['red', 'green', 'blue'];

/** Each mentions only earlier ones, and belongs to the developments that have the constructor at its head. */
const TERMS = [
  'omega : conat = cosucc omega',
  'omega2 : conat = cosucc (cosucc omega2)',
  'forever : ever = again forever',
  'zeros : stream = cons z zeros',
  'blink : stream = cons z (cons (s z) blink)',
  'gaps : padding = skip (item z gaps)',
  'sparse : padded = item z (pad (skip sparse))',
  'omega/coeven : coeven omega = coeven/s omega (coodd/s omega omega/coeven)',
  'omega/coodd : coodd omega = coodd/s omega omega/coeven',
  'omega/above : above omega omega = above/s omega omega omega/above',
  'spin : cotm = colam ([x] coapp x spin)',
].map((line) => line.split(/ [:=] /));

/** Without `isShown`, only brute force knows of them. */
function defineTerms(builder: Builder, isShown: boolean): void {
  const { signature } = builder;
  for (const [name, type, body] of TERMS) {
    if (signature.typeOf(name) || !signature.typeOf(body.split(' ')[0])) continue;
    builder.declare(name, parse(type), { body: parse(body), text: isShown ? undefined : '' });
  }
}

function declareRandomFamilies(builder: Builder): void {
  const { random } = builder;
  for (const family of RANDOM_FAMILIES) builder.declareData(`${family} : ${random.pick(['type', 'cotype'])}`);
  for (const family of RANDOM_FAMILIES) {
    for (let count = 1 + random.below(2); count > 0; count--) {
      const args = Array.from({ length: random.pick([0, 1, 1, 1, 2]) }, () => random.pick(RANDOM_FAMILIES));
      builder.declareData(`${builder.fresh(family)} : ${[...args, family].join(' -> ')}`);
    }
  }
}

/** Defines a random term that mentions itself. It may be unguarded, and then totalf must reject it. */
function defineRandomTerm(family: string, builder: Builder): void {
  const { random, signature } = builder;
  const name = builder.fresh('loop');
  const cycles: string[][] = [];
  const draw = (own: string, above: string[]): Term | undefined => {
    if (own === family && above.length > 0 && random.chance(0.7)) return (cycles.push(above), root(name));
    if (above.length > 3) return signature.circularTerms(own).map((other) => root(other))[0];
    const head = random.pick(signature.constructors(own));
    const { variables } = telescope(signature.typeOf(head));
    const args = variables.map(({ type }) => draw(familyOf(type), [...above, own]));
    return args.every(Boolean) ? root(head, args) : undefined;
  };
  const body = draw(family, []);
  if (!body || cycles.length === 0) return;
  const isGuarded = cycles.every((cycle) => signature.guards(cycle));
  const constant = isGuarded ? { name, type: root(family), body } : undefined;
  if (constant) signature.add(constant);
  builder.declarations.push({ text: `${name} : ${family} = ${builder.printer().term(body)}.`, constant, isGuarded });
}

function defineRandomTerms(builder: Builder): undefined {
  for (const family of [...RANDOM_FAMILIES, ...RANDOM_FAMILIES]) defineRandomTerm(family, builder);
}

/** A recursion constant of a type without indices, folded or unfolded once. */
function circularTermOf(type: Term, { random, signature }: Builder): Term | undefined {
  const name = !isBinding(type) && type.args.length === 0 && random.pick(signature.circularTerms(familyOf(type)));
  return name ? random.pick([root(name), root(name), signature.bodyOf(name)]) : undefined;
}

/** `clause` with a circular term for one of the variables that are in its inputs, or for one that is not. */
function specialised(clause: Clause, relation: Relation, builder: Builder, isInput: boolean): Clause | undefined {
  const inputs = clause.head.args.slice(0, relation.inputs.length);
  for (const variable of builder.random.shuffle(clause.variables)) {
    const term = circularTermOf(variable.type, builder);
    if (!term || inputs.some((input) => mentions(input, variable)) !== isInput) continue;
    const others = clause.variables.filter((other) => other !== variable);
    return instanceOf(clause, others, replacing([variable], [term]));
  }
  return undefined;
}

function withCircularOutput(clause: Clause, { outputs }: Relation, builder: Builder): Clause[] | undefined {
  const term = outputs.length > 0 && circularTermOf(outputs.at(-1).type, builder);
  return term ? [{ ...clause, head: root(clause.head.head, clause.head.args.with(-1, term)) }] : undefined;
}

const narrowing = (name: string, isInput: boolean): Feature => ({
  name,
  chance: 0.2,
  needs: EARLY,
  isFault: true,
  rewrite: (...args) => {
    const instance = specialised(...args, isInput);
    return instance && [instance];
  },
});

export const CIRCULAR: Feature[] = [
  {
    name: 'cotype',
    chance: 1,
    data: ['conat : cotype', 'cozero : conat', 'cosucc : conat -> conat'],
    shapes: ['conat', 'conat'],
  },
  {
    name: 'cotype without finite terms',
    chance: 0.2,
    data: ['ever : cotype', 'again : ever -> ever'],
    shapes: ['ever'],
  },
  {
    name: 'stream',
    chance: 0.25,
    data: ['stream : cotype', 'cons : nat -> stream -> stream'],
    shapes: ['stream', 'nat'],
  },
  {
    name: 'type that recurs through a cotype',
    chance: 0.25,
    data: [
      'padding : type',
      'padded : cotype',
      'item : nat -> padding -> padded',
      'pad : padding -> padding',
      'skip : padded -> padding',
      'alike : padding -> padding -> type',
      'alike/i : {P:padding} alike P P',
    ],
    shapes: ['padding', 'padded', '{P:padding} alike P (skip (item z P))', '{P:padding} alike P (pad P)'],
  },
  {
    name: 'type above a cotype',
    chance: 0.25,
    data: [
      'list : type',
      'nil : list',
      'push : conat -> list -> list',
      'finite : conat -> type',
      'finite/z : finite cozero',
      'finite/s : {N:conat} finite N -> finite (cosucc N)',
    ],
    shapes: ['list', '{N:conat} finite N'],
  },
  {
    name: 'coinductive judgment',
    chance: 0.25,
    data: [
      'coeven : conat -> cotype',
      'coodd : conat -> cotype',
      'coeven/z : coeven cozero',
      'coeven/s : {N:conat} coodd N -> coeven (cosucc N)',
      'coodd/s : {N:conat} coeven N -> coodd (cosucc N)',
      'above : conat -> conat -> cotype',
      'above/z : {N:conat} above (cosucc N) cozero',
      'above/s : {M:conat} {N:conat} above M N -> above (cosucc M) (cosucc N)',
    ],
    shapes: ['{N:conat} coeven N', '{N:conat} coodd N', '{N:conat} above N N'],
  },
  {
    name: 'occurs check',
    chance: 0.3,
    data: ['coeq : conat -> conat -> type', 'coeq/i : {N:conat} coeq N N'],
    shapes: ['{M:conat} {N:conat} coeq M N', '{N:conat} coeq N (cosucc N)', '{N:conat} coeq (cosucc (cosucc N)) N'],
  },
  {
    name: 'higher-order cotype',
    chance: 0.15,
    data: ['cotm : cotype', 'colam : (cotm -> cotm) -> cotm', 'coapp : cotm -> cotm -> cotm'],
    shapes: ['cotm', 'cotm -> cotm'],
  },
  { name: 'block of a cotype', chance: 0.15, blocks: ['| {c:conat}', '| {f:conat -> conat}'] },
  { name: 'coinductive relation', chance: 0.35 },
  {
    name: RANDOM,
    chance: 0.3,
    shapes: RANDOM_FAMILIES,
    setUp: (builder) => (declareRandomFamilies(builder), builder.wants(EARLY) && defineRandomTerms(builder)),
    revise: defineRandomTerms,
  },
  { name: EARLY, chance: 0.5, setUp: (builder) => defineTerms(builder, true), revise: ({ relations }) => relations },
  {
    name: 'index that is a recursion constant',
    chance: 0.4,
    needs: EARLY,
    data: ['tag : conat -> type', 'tag/z : tag cozero', 'tag/omega : tag omega', 'tag/two : tag (cosucc omega2)'],
    shapes: ['{N:conat} tag N', '{N:conat} tag (cosucc N)', 'tag omega2'],
  },
  { name: 'recursion constant in an output', chance: 0.5, needs: EARLY, rewrite: withCircularOutput },
  {
    name: 'recursion constant in an input',
    chance: 0.4,
    needs: EARLY,
    rewrite: (clause, relation, builder) => {
      const instance = specialised(clause, relation, builder, true);
      return instance && [instance, clause];
    },
  },
  narrowing('input narrowed to a circular term', true),
  narrowing('result narrowed to a circular term', false),
  {
    name: LATE,
    chance: 0.5,
    revise: (builder) => (builder.wants(EARLY) ? undefined : (defineTerms(builder, true), builder.relations)),
  },
  {
    name: 'circular term that is never defined',
    chance: 1,
    revise: (builder) => {
      if (builder.signature.typeOf('omega')) return undefined;
      defineTerms(builder, false);
      return builder.relations;
    },
  },
];
