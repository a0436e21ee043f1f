/** With one analysis switched off, a false claim reaches the kernel. The switches exist only in this file. */
import { afterEach, expect, it, vi } from 'vitest';
import { Splitter } from '../../../src/totality/coverage/splitting.js';
import { Subordination } from '../../../src/language/lf/subordination.js';
import { familyOf } from '../../../src/language/lf/term.js';
import { certified } from './certified.js';

const { off, unless } = vi.hoisted(() => {
  const off = new Set();
  /** The module, with each listed export replaced while its analysis is off. */
  const unless = (replacements) => async (original) => {
    const module = { ...(await original()) };
    for (const [name, [analysis, replacement]] of Object.entries(replacements)) {
      const real = module[name];
      if (!real) throw new Error(`${name} is not exported`);
      module[name] = (...args) => (off.has(analysis) ? replacement(...args, real) : real(...args));
    }
    return module;
  };
  return { off, unless };
});

vi.mock('../../../src/totality/modes/check.js', (original) =>
  unless({
    checkModes: ['modes', () => {}],
    definiteMode: ['modes', (family, facts) => facts.modesOf(family)[0]],
  })(original),
);
vi.mock('../../../src/totality/total/determinacy.js', (original) =>
  unless({ checkDeterminacy: ['determinacy', () => {}] })(original),
);
vi.mock('../../../src/totality/worlds/check.js', (original) => unless({ checkWorlds: ['worlds', () => {}] })(original));
vi.mock('../../../src/totality/worlds/fit.js', (original) =>
  unless({
    unsubsumedBlock: ['worlds', () => undefined],
  })(original),
);
vi.mock('../../../src/totality/termination/check.js', (original) =>
  unless({
    checkTermination: ['termination', () => {}],
    checkReductions: ['reductions', () => {}],
    proveReductions: ['reductions', () => {}],
  })(original),
);
vi.mock('../../../src/totality/coverage/report.js', (original) =>
  unless({ missingCases: ['coverage', () => []] })(original),
);
vi.mock('../../../src/totality/coverage/cover.js', (original) =>
  unless({
    cover: [
      'given derivations',
      (goal, candidates, facts, real) => real({ ...goal, given: goal.type.args }, candidates, facts),
    ],
  })(original),
);
vi.mock('../../../src/totality/total/calls.js', (original) => {
  const calls = (clause, _, { totality }) =>
    clause.premises
      .map((premise) => ({ premise, theorem: totality.get(premise.goal.head), outputs: { kind: 'continue' } }))
      .filter(({ theorem }) => theorem);
  return unless({ checkCalls: ['premises', calls] })(original);
});
vi.mock('../../../src/totality/uniqueness/check.js', (original) =>
  unless({
    checkUniqueness: ['uniqueness', (group) => group.forEach((theorem) => (theorem.cases = { kind: 'equal' }))],
  })(original),
);

function switchOff(analysis) {
  off.add(analysis);
  if (analysis === 'freezing') vi.spyOn(Subordination.prototype, 'freeze').mockImplementation(() => {});
  if (analysis !== 'domains') return;
  const { forEachCase } = Splitter.prototype;
  vi.spyOn(Splitter.prototype, 'forEachCase').mockImplementation(function (variable, ...rest) {
    return familyOf(variable.type).primitive || forEachCase.call(this, variable, ...rest);
  });
}

afterEach(() => {
  off.clear();
  vi.restoreAllMocks();
});

const PRELUDE = `
  nat : type. z : nat. s : nat -> nat. false : type.
  is : nat -> nat -> type. same : is N N.
  tm : type. abs : (tm -> tm) -> tm. box : tm -> tm.
`;

/** The family `name`, with its clauses, claimed to be total. */
function claim(name, kind, modes, clauses, { world = '', order = '{}', blocks = '', before = '' } = {}) {
  const args = modes.replace(/[-+*]/g, '');
  const holes = args.replace(/\w+/g, '_');
  return `${name} : ${kind} type. %mode ${name} ${modes}. ${blocks} ${clauses}
    %worlds (${world}) (${name} ${holes}). ${before} %total ${order} (${name} ${args}). `;
}

const SUCC = claim('succ', 'nat -> nat ->', '+N -M', '- : succ N (s N).');
const COPY = claim('copy', 'tm -> tm ->', '+T -U', '- : copy T T.', {
  blocks: '%block var : block {x:tm}.',
  world: 'var',
});
const IS_ZERO = `is-zero : nat -> type. %mode is-zero +N. - : is-zero z. %worlds () (is-zero _). %terminates {} (is-zero _). `;
const PARITY = `parity : nat -> nat -> type. %mode parity +N -P. p : parity N z. %worlds () (parity _ _).`;
const AGREE = (options) =>
  claim('agree', 'parity N P -> parity N Q -> is P Q ->', '+D +E -F', '- : agree D E same.', options);
const NO_TERM = (type, options) => claim('none', `(${type}) -> false ->`, '+X -F', '', options);
const inBlock = (entries) => ({ blocks: `%block b : ${entries}.`, world: 'b' });

const LACKS = 'lacks';
const GROWS = 'the measure does not decrease';
const NARROW = 'not an instance of the patterns of the call';
const UNKNOWN = 'the witness mentions a slot that is not known';
const REDUCES = 'a reduction does not hold';
const MISFIT = 'not fit';
const UNCOVERED = 'must end in a jump';

it.each([
  ['coverage', 'a missing constructor', LACKS, claim('a', 'nat ->', '+N', '- : a z.')],
  ['coverage', 'a repeated variable', UNCOVERED, claim('a', 'nat -> nat ->', '+M +N', '- : a N N.')],
  ['coverage', 'a narrow definition', LACKS, `one = s z. ${claim('a', 'nat ->', '+N', '- : a z. - : a one.')}`],
  [
    'coverage',
    'a narrow abbreviation',
    LACKS,
    `%abbrev zero = [n:nat] z. ${claim('a', 'nat ->', '+N', '- : a (zero (s z)).')}`,
  ],
  ['coverage', 'a shadowed constructor', LACKS, `t : type. c : t. c : t. ${claim('a', 't ->', '+X', '- : a c.')}`],
  [
    'coverage',
    'a specialised implicit argument',
    LACKS,
    `le : nat -> nat -> type. l : le z N. e : le N N.
    ${claim('a', 'le M N ->', '+D', '- : a (D : le z _).')}`,
  ],
  [
    'coverage',
    'a missing parameter',
    LACKS,
    claim('a', 'nat ->', '+N', '- : a z. - : a (s N).', inBlock('block {n:nat}')),
  ],
  [
    'coverage',
    'a missing local variable',
    LACKS,
    claim('a', '(nat -> nat) ->', '+F', '- : a [x] z. - : a [x] s (F x).'),
  ],
  ['coverage', 'two names for one term', LACKS, `one = s z. uno = s z. ${NO_TERM('is one uno')}`],
  ['coverage', 'a function in a block', LACKS, NO_TERM('false', inBlock('block {f:nat -> false}'))],
  [
    'coverage',
    'two parameters that may coincide',
    LACKS,
    `on : tm -> type. up : tm -> type. both : type. pair : on X -> up X -> both.
    ${NO_TERM('both', inBlock('block {x:tm} {o:on x} {u:up x}'))}`,
  ],
  [
    'coverage',
    'an output that is too narrow',
    LACKS,
    SUCC + claim('a', 'nat ->', '+N', '- : a N <- succ N (s (s M)).'),
  ],
  ['domains', 'an empty type of strings', 'cannot be split', `%use equality/strings. ${NO_TERM('string')}`],
  ['domains', 'an empty type of words', 'cannot be split', `%use word32. ${NO_TERM('word32')}`],
  ['freezing', 'a late constructor', LACKS, `${NO_TERM('false')} late : false.`],
  ['freezing', 'a late constructor of a defined type', LACKS, `${NO_TERM('false')} lie : type = false. late : lie.`],
  [
    'freezing',
    'a late dependency',
    'not an instance',
    `t : type. in : nat -> t. ${claim('a', '(false -> t) ->', '+F', '- : a [x] in N.')}
    %block b : block {f:false -> nat}.`,
  ],
  ['modes', 'an output that nothing computes', UNKNOWN, claim('a', 'false ->', '-F', '- : a F.')],
  [
    'modes',
    'an input that nothing computes',
    'an input of a call',
    claim('id', 'false -> false ->', '+X -Y', '- : id X X.') + claim('a', 'false ->', '-F', '- : a F <- id G F.'),
  ],
  [
    'modes',
    "an output of a block's clause",
    UNKNOWN,
    `t : type. ${claim('a', 't -> false ->', '+T -F', '', inBlock('block {x:t} {c:{F} a x F}'))}`,
  ],
  ['modes', 'an argument of indefinite mode', UNKNOWN, claim('a', 'false ->', '*F', '- : a F.')],
  [
    'determinacy',
    'a variable that only a hypothesis mentions',
    'a local hypothesis mentions',
    `tag : false -> type. %mode tag *F.
    ${claim('yes', '', '', '- : yes. %subord (tag yes).', inBlock('some {F} block {t:tag F}'))} ${claim('a', '', '', '- : a <- (tag F -> yes).')}`,
  ],
  [
    'worlds',
    'a wider world of the caller',
    MISFIT,
    NO_TERM('false') + claim('a', 'false -> false ->', '+X -F', '- : a X F <- none X F.', inBlock('block {x:false}')),
  ],
  [
    'worlds',
    'a hypothesis outside the world',
    MISFIT,
    '%subord (false false). ' +
      NO_TERM('false') +
      claim('a', '(false -> false) ->', '-F', '- : a F <- {x} none x (F x).'),
  ],
  [
    'worlds',
    'uniqueness in a wider world',
    MISFIT,
    `${PARITY} %unique parity +N -1P. ${AGREE(inBlock('some {N} block {d:parity N (s z)}'))}`,
  ],
  ['termination', 'a loop', GROWS, claim('a', 'false ->', '-F', '- : a F <- a F.')],
  [
    'termination',
    "a loop in a block's clause",
    GROWS,
    `t : type. ${claim('a', 't -> false ->', '+T -F', '', inBlock('block {x:t} {c:{F} a x F <- a x F}'))}`,
  ],
  [
    'termination',
    'an instance of a body',
    GROWS,
    claim('a', 'tm ->', '+T', '- : a (box T). - : a (abs F) <- a (F (abs F)).', { order: 'T' }),
  ],
  [
    'termination',
    'a larger function',
    GROWS,
    claim('a', '(tm -> tm) -> false ->', '+G -F', '- : a G F <- a ([x] box (G x)) F.', { order: 'G' }),
  ],
  [
    'termination',
    'an unknown first part',
    GROWS,
    SUCC + claim('a', 'nat -> nat ->', '+M +N', '- : a M z. - : a M (s N) <- succ M K <- a K N.', { order: '{M N}' }),
  ],
  [
    'termination',
    'a part that grows',
    GROWS,
    claim('a', 'nat -> nat ->', '+M +N', '- : a M z. - : a M (s N) <- a (s M) N.', { order: '[M N]' }),
  ],
  [
    'termination',
    'a mutual cycle',
    GROWS,
    `a : nat -> type. b : nat -> type. %mode a +N. %mode b +N. - : a N <- b N. - : b N <- a N.
    %worlds () (a _) (b _). %total (M N) (a M) (b N).`,
  ],
  ['reductions', 'a false reduction', REDUCES, `${SUCC} %reduces M <= N (succ N M).`],
  [
    'reductions',
    "a reduction that a block's clause breaks",
    REDUCES,
    `t : type.
    ${claim('a', 't -> t ->', '+T -U', '', inBlock('block {x:t} {c:a x x}'))} %reduces U < T (a T U).`,
  ],
  ['premises', 'a premise that is not total', UNKNOWN, IS_ZERO + claim('a', 'nat ->', '+N', '- : a N <- is-zero N.')],
  [
    'premises',
    "a premise of a block's clause",
    UNKNOWN,
    `t : type. ${IS_ZERO} ${claim('a', 't ->', '+T', '', inBlock('block {x:t} {c:a x <- is-zero (s z)}'))}`,
  ],
  ['premises', 'an output that is not free', NARROW, SUCC + claim('a', 'nat ->', '+N', '- : a N <- succ N N.')],
  [
    'premises',
    'an output that drops a parameter',
    NARROW,
    COPY + claim('a', 'tm ->', '-T', '- : a T <- {x} copy x T.'),
  ],
  [
    'uniqueness',
    'overlapping clauses',
    'are not equal',
    `${PARITY.replace('%worlds', 'q : parity N (s z). %worlds')} %unique parity +N -1P.
    ${claim('agree', 'parity N P -> parity N Q -> is P Q ->', '+D +E -F', '- : agree D E same.')}`,
  ],
  [
    'given derivations',
    "uniqueness of a theorem's own output",
    'there is no variable',
    `${PARITY} %unique parity +N -1P.
    ${claim('a', '{Q} parity N P -> parity N Q ->', '+Q +D -E', '- : a P (D : parity N P) D.')}`,
  ],
])('without the check of %s, the kernel rejects %s', async (analysis, _, fault, text) => {
  expect((await certified(PRELUDE + text)).analysisErrors).not.toEqual([]);
  switchOff(analysis);
  // What modes leave without a value is also undetermined.
  if (analysis === 'modes') switchOff('determinacy');
  const { analysisErrors, kernelErrors, certificate } = await certified(PRELUDE + text);
  expect(analysisErrors.map(({ message }) => message)).toEqual([]);
  expect(kernelErrors.map(({ code, message }) => [code, message])).toEqual([
    ['certificate/rejected', expect.stringContaining(fault)],
  ]);
  expect(certificate).toBeUndefined();
});
