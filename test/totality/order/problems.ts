/** Small problems: does a comparison follow from some others? Each as a source, as a certificate, and by brute force. */
import { assumed, clause, handmade, split, total } from '../../kernel/handmade.js';
import { Random } from '../../soundness/random.js';
import { applied, BINDS, compares, indexOf, PARAMETER, SIGNATURE, variable } from './model.js';

/** Each variable's family, after that of its argument if it is a function. */
const VARIABLES = {
  M: ['nat'],
  N: ['nat'],
  S: ['tm'],
  T: ['tm'],
  U: ['tm'],
  F: ['nat', 'tm'],
  G: ['nat', 'tm'],
  H: ['tm', 'tm'],
};
const CONSTANTS = {
  z: ['nat'],
  s: ['nat', 'nat'],
  u: ['tm'],
  box: ['nat', 'tm'],
  app: ['tm', 'tm', 'tm'],
  lam: ['tm', 'tm'],
  all: ['tm', 'tm'],
};
/** The variable of a hypothetical premise. */
const LOCAL = ['y'];

/**
 * A side is `{family, binds, body}`, where a function binds a variable of the family `binds`. A comparison is
 * `{lefts, relation, rights, tuple, upToInstances}`, with one side in each list unless it is about tuples.
 */
export function problemFor(seed, { looseFacts = true } = {}) {
  const random = new Random(seed);
  const names = random.pick(['MN', 'MN', 'ST', 'STU', 'MST', 'FG', 'FGM', 'FTM', 'FST', 'HST']).split('');
  const sides = [];
  const term = (family, depth, scope, isLocal) => {
    const leaves = scope.flatMap((bound, index) => (bound === family ? [variable(family, index)] : []));
    if (isLocal && family === 'nat') leaves.push(LOCAL);
    if (leaves.length > 0 && random.chance(0.7)) return random.pick(leaves);
    const heads = [...names, ...names, ...Object.keys(CONSTANTS)].filter((name) => {
      const type = VARIABLES[name] ?? CONSTANTS[name];
      return (
        type.at(-1) === family &&
        (type.length === 1 ? depth <= 0 || random.chance(0.4) : depth >= Number(name in CONSTANTS))
      );
    });
    const head = random.pick(heads) ?? (family === 'nat' ? 'z' : 'u');
    const inner = head in BINDS ? [BINDS[head], ...scope] : scope;
    return [
      head,
      ...(VARIABLES[head] ?? CONSTANTS[head]).slice(0, -1).map((part) => term(part, depth - 1, inner, isLocal)),
    ];
  };
  const side = (isLocal) => {
    const known = random.pick(sides);
    if (known && random.chance(0.55)) return known;
    const [family, binds] = VARIABLES[random.pick(names)].toReversed();
    const scope = binds && random.chance(0.5) ? [binds] : [];
    const drawn = { family, binds: scope[0], body: term(family, random.pick([0, 0, 1, 1, 2, 3]), scope, isLocal) };
    remember(drawn);
    return drawn;
  };
  const remember = ({ family, binds, body }) => {
    if (!mentions(body, 'y')) sides.push({ family, binds, body });
    const [head, ...args] = body;
    if (binds === 'nat' && !mentions(body, 'y'))
      sides.push({ family, binds: undefined, body: applied(body, term('nat', random.below(2), [], false)) });
    if (binds || !(head in CONSTANTS)) return;
    args.forEach((arg, i) => remember({ family: CONSTANTS[head][i], binds: BINDS[head], body: arg }));
  };
  const comparison = (isFact) => {
    const tuple = random.chance(0.12) ? random.pick(['lexicographic', 'simultaneous']) : undefined;
    const isLocal = isFact && names.includes('F') && random.chance(0.2);
    const lefts = Array.from({ length: tuple ? 2 : 1 }, () => side(isLocal));
    const rights = lefts.map((left) => {
      for (;;) {
        const right = side(isLocal);
        const isPlain =
          JSON.stringify(left) === JSON.stringify(right) || (left.family === 'tm' && right.family === 'nat');
        if (!isPlain || random.chance(tuple ? 0.5 : 0.05)) return right;
      }
    });
    const isAlike = lefts.every(({ family, binds }, i) => family === rights[i].family && binds === rights[i].binds);
    const relation = isAlike && !isLocal && random.chance(0.2) ? '=' : random.pick(['<', '<=']);
    const upToInstances = isFact && relation !== '=' && random.chance(0.2) && looseFacts ? true : undefined;
    return { lefts, relation, rights, tuple, upToInstances };
  };
  const facts = Array.from({ length: random.pick([0, 1, 1, 1, 2, 2, 3]) }, () => comparison(true));
  return { names, facts, goal: comparison(false) };
}

const mentions = ([head, ...args], name) => head === name || args.some((arg) => mentions(arg, name));

function termText(term, depth) {
  const [head, ...args] = term;
  if (indexOf(term) >= 0) return `x${depth - 1 - indexOf(term)}`;
  if (head in BINDS) return `(${head} ([x${depth}] ${termText(args[0], depth + 1)}))`;
  return args.length === 0 ? head : `(${head} ${args.map((arg) => termText(arg, depth)).join(' ')})`;
}

const sidesOf = ({ lefts, rights }) => [...lefts, ...rights];
const spine = (comparison) =>
  sidesOf(comparison)
    .map(({ binds, body }) => (binds ? `([x0] ${termText(body, 1)})` : termText(body, 0)))
    .join(' ');
const domains = (comparison) =>
  sidesOf(comparison).map(({ family, binds }) => (binds ? `(${binds} -> ${family})` : family));
const kindText = (types) => [...types, 'type'].join(' -> ');

/** The goal's family also takes each variable, and a `void`, so that it is total whatever its clause. */
function declarations({ names, facts, goal }) {
  const types = [...domains(goal), ...names.map((name) => `(${VARIABLES[name].join(' -> ')})`), 'void'];
  const premises = facts.map(
    (fact, i) => ` <- (${sidesOf(fact).some(({ body }) => mentions(body, 'y')) ? '{y:nat} ' : ''}f${i} ${spine(fact)})`,
  );
  return {
    arity: types.length,
    lemmas: `${SIGNATURE} void : type. ${facts.map((fact, i) => `f${i} : ${kindText(domains(fact))}.`).join(' ')}`,
    claim: `g : ${kindText(types)}. c : g ${spine(goal)} ${names.join(' ')} V${premises.join('')}.`,
  };
}

function ordersOf({ tuple, lefts }) {
  return [0, lefts.length].map((first) => (tuple ? { tuple, parts: [first, first + 1] } : first));
}

/** The lemmas with their `%reduces`, and then the claim with its own. */
export function sourcesOf(problem) {
  const { arity, lemmas, claim } = declarations(problem);
  const orderText = (order) =>
    typeof order === 'number'
      ? `A${order}`
      : order.tuple === 'simultaneous'
        ? `[A${order.parts.join(' A')}]`
        : `{A${order.parts.join(' A')}}`;
  const directives = (family, comparison, count = sidesOf(comparison).length) => {
    const args = Array.from({ length: count }, (_, i) => `A${i}`);
    const [left, right] = ordersOf(comparison).map(orderText);
    return `%mode ${family} +${args.join(' +')}. %reduces ${left} ${comparison.relation} ${right} (${family} ${args.join(' ')}).`;
  };
  return [
    `${lemmas}\n${problem.facts.map((fact, i) => directives(`f${i}`, fact)).join('\n')}\n`,
    `${claim}\n${directives('g', problem.goal, arity)}\n`,
  ];
}

export function certificateOf(problem, upToInstances) {
  const { facts, goal } = problem;
  const { arity, lemmas, claim } = declarations(problem);
  const reduces = (comparison, loose) => {
    const [left, right] = ordersOf(comparison);
    return [[left, comparison.relation, right, loose]];
  };
  return handmade(
    `${lemmas} ${claim} %block b : block {y:nat}.`,
    ...facts.map((fact, i) =>
      assumed(`f${i}`, '+'.repeat(sidesOf(fact).length), { world: ['b'], reduces: reduces(fact, fact.upToInstances) }),
    ),
    total('g', '+'.repeat(arity), {
      reduces: reduces(goal, upToInstances),
      clauses: [clause('c', ...facts.keys())],
      tree: split(arity - 1),
    }),
  );
}

const [z, u, p, q] = [['z'], ['u'], PARAMETER.nat, PARAMETER.tm];
const [n, t] = [variable('nat', 0), variable('tm', 0)];
const s = (arg) => ['s', arg];
const box = (arg) => ['box', arg];
const VALUES = {
  nat: [z, p, s(z), s(p), s(s(z)), s(s(p)), s(s(s(z)))],
  tm: [
    u,
    q,
    box(z),
    box(p),
    box(s(z)),
    ['app', u, u],
    ['app', q, box(z)],
    ['lam', t],
    ['lam', u],
    ['all', box(n)],
    ['all', u],
    ['app', ['app', u, u], ['all', box(n)]],
  ],
  'nat tm': [
    q,
    u,
    box(n),
    box(z),
    box(p),
    box(s(n)),
    ['app', box(n), box(z)],
    ['app', u, box(n)],
    ['all', box(variable('nat', 1))],
  ],
  'tm tm': [u, t, q, ['app', t, t], ['app', t, u], ['lam', variable('tm', 1)], box(z)],
};

function closed([head, ...args], values) {
  if (head === 'y') return p;
  const parts = args.map((arg) => closed(arg, values));
  if (!(head in values)) return [head, ...parts];
  return parts.length > 0 ? applied(values[head], parts[0]) : values[head];
}

function holds({ lefts, relation, rights, tuple }, upToInstances, values) {
  const valueOf = ({ body }) => closed(body, values);
  if (relation === '=') return JSON.stringify(lefts.map(valueOf)) === JSON.stringify(rights.map(valueOf));
  const bodyOf = (side) => (side.binds ? applied(valueOf(side), PARAMETER[side.binds]) : valueOf(side));
  const [less, atMost] = ['<', '<='].map((each) =>
    lefts.map((left, i) => compares(bodyOf(left), each, bodyOf(rights[i]), upToInstances)),
  );
  if (relation === '<=' && atMost.every(Boolean)) return true;
  return less.some((isLess, i) => isLess && (tuple === 'lexicographic' ? atMost.slice(0, i) : atMost).every(Boolean));
}

/** Small values of the variables for which the facts hold, and the goal does not. */
export function counterexample({ names, facts, goal }, upToInstances, values = {}) {
  const name = names.find((other) => !(other in values));
  if (!name)
    return facts.every((fact) => holds(fact, fact.upToInstances, values)) && !holds(goal, upToInstances, values)
      ? values
      : undefined;
  for (const value of VALUES[VARIABLES[name].join(' ')]) {
    const found = counterexample({ names, facts, goal }, upToInstances, { ...values, [name]: value });
    if (found) return found;
  }
  return undefined;
}

export const CLOSED_TERMS = [
  ...VALUES.nat,
  ...VALUES.tm,
  ...VALUES['nat tm'].flatMap((body) => [['all', body], applied(body, p), applied(body, s(z))]),
];
