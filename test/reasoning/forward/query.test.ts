import { describe, expect, test } from 'vitest';
import { STRATEGIES } from '../../../src/reasoning/forward/strategies.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { PLUS, TYPING } from '../search/support.js';
import { developmentOf, search } from './support.js';

const numeral = (n) => `${'(s '.repeat(n)}z${')'.repeat(n)}`;

const PROGRAM = `${PLUS}${TYPING}
two = s (s z).
double : nat -> nat -> type = [m] [n] plus m m n.
fib : nat -> nat -> type. fib/0 : fib z z. fib/1 : fib (s z) (s z).
fib/s : fib (s (s N)) C <- fib N A <- fib (s N) B <- plus A B C.
node : type. a : node. b : node. c : node. d : node.
edge : node -> node -> type. ab : edge a b. bc : edge b c. ca : edge c a.
path : node -> node -> type. far : path X Z <- path X Y <- path Y Z. near : path X Y <- edge X Y.
up : nat -> type. up/s : up N <- up (s N).
eq : node -> node -> type. refl : eq X X.
p : node -> type. q : node -> type. r : type. t : type.
eval : tm -> tm -> type. eval/lam : eval (lam M) (lam M).
eval/app : eval (app M N) V <- eval M (lam B) <- eval N W <- eval (B W) V.
exp : tp -> type. fn : (exp A -> exp B) -> exp (arr A B). ap : exp (arr A B) -> exp A -> exp B.
copy : exp A -> exp A -> type.
copy/fn : copy (fn M) (fn N) <- ({x} copy x x -> copy (M x) (N x)).
copy/ap : copy (ap M N) (ap M' N') <- copy M M' <- copy N N'.
wide : tm -> type. wide/0 : wide (lam [x] x). wide/1 : wide (app X X) <- wide X.
`;
const development = developmentOf(PROGRAM);

describe('forward search', () => {
  test.each([
    ['a cycle', 'path a X', ['X = a', 'X = b', 'X = c']],
    ['no way out of a cycle', 'path a d', []],
    ['goals that grow for ever', 'up z', []],
    ['facts that grow for ever', 'plus X Y (s z)', ['X = s z, Y = z', 'X = z, Y = s z']],
    ['definitions', 'double X two', ['X = s z']],
    ['a proof', 'D : plus (s z) z X', ['X = s z, D = plus/s plus/z']],
    ['an answer with a variable', 'plus z X Y', ['X = X, Y = X']],
    ['a computation', `fib ${numeral(14)} ${numeral(377)}`, ['']],
    ['a wrong result', `fib ${numeral(10)} ${numeral(56)}`, []],
    ['inference of a type', 'of (lam [f] lam [x] app f (app f x)) (arr T (arr o U))', ['T = arr o o, U = o']],
    ['a term without a type', 'of (lam [x] app x x) T', []],
    ['substitution', 'eval (app (lam [x] app x x) (lam [y] y)) V', ['V = lam ([y] y)']],
    ['a computation that repeats', 'eval (app (lam [x] app x x) (lam [x] app x x)) V', []],
    ['dependent types', 'copy (fn [f:exp (arr o o)] fn [x] ap f x) M', [expect.stringMatching(/^M = fn .* ap /)]],
    ['an unknown that would capture a parameter', '{x} eq x Y', []],
    ['an unknown that may', '{x} eq x (F x)', ['F = [x] x']],
    ['a hypothesis about another parameter', '(({x} t -> p x) -> r) -> {y} p y -> r', []],
    ['two parameters', '{x} {y} p x -> p y', []],
    ['a hypothesis that is used twice', '({x} p x -> p x -> q x) -> p a -> q Y', ['Y = a']],
    ['a hypothesis at two instances', '({x} p x) -> (p a -> p b -> r) -> r', ['']],
    ['a parameter as a proof', '{x:r} r', ['']],
    ["Peirce's law", '((r -> t) -> r) -> r', []],
    ['its weak form', '((((r -> t) -> r) -> r) -> t) -> t', ['']],
    ['the drinker', '({x} (({y} p y) -> r) -> p x -> t) -> (({x} p x -> r) -> t)', []],
    ['a hypothesis about a function', '{f:node -> node} ({x} p (f x)) -> p (f (f a))', ['']],
  ])('%s', (_, goal, lines) => {
    const found = search(development, goal);
    expect({ ...found, lines: found.lines.sort() }).toEqual({ lines, end: 'saturated' });
  });

  test('is fair where there are endlessly many answers', () => {
    expect(search(development, 'plus X X Y', { limit: 4 }).lines).toContain('X = s (s z), Y = s (s (s (s z)))');
    expect(search(development, 'of M (arr (arr o o) (arr o o))', { limit: 5 }).lines).toHaveLength(5);
  });

  test('does not trust a countermodel that is older than a rule', () => {
    const types = ['g', 'c', 'p', 'q', 's', 'u', 'x', 'y'].map((name) => `${name} : type.`).join(' ');
    const program = developmentOf(`${types} - : g <- (p <- x). - : g <- c. - : c <- x. - : c <- s <- (q <- x).
      - : s <- u. - : u <- x. - : u <- (y <- y). - : q <- x.`);
    expect(search(program, 'g', { strategies: STRATEGIES.slice(1) }).lines).toEqual(['']);
  });

  test('shares terms and proofs that double', () => {
    const rules = Array.from({ length: 60 }, (_, i) => `a${i + 1} : type. - : a${i + 1} <- a${i} <- a${i}.`);
    expect(search(developmentOf(`a0 : type. - : a0. ${rules.join(' ')}`), 'a60').lines).toEqual(['']);
    expect(search(development, 'wide X -> t').end).toBe('saturated');
  });

  test('keeps an equation outside the pattern fragment, and then claims nothing', () => {
    expect(search(development, 'eq (F a) b')).toEqual({ lines: [expect.stringContaining('F a = b')], end: 'gap' });
    const program = developmentOf(`${PROGRAM} odd : type. - : odd <- eq (F a) b <- t.`);
    expect(search(program, 'odd', { strategies: STRATEGIES.slice(0, 1) })).toEqual({ lines: [], end: 'gap' });
  });

  test('solves such an equation when a later premise allows it', () => {
    const program = developmentOf(`${PROGRAM} is : (node -> node) -> type. - : is [x] x.
      late : node -> type. - : late Y <- eq (F a) Y <- is F.`);
    expect(search(program, 'late Y').lines).toEqual(['Y = a']);
  });

  test('gives up a sequent that has grown too large, and says so', () => {
    const program = developmentOf(`${PROGRAM} big : tm -> type. - : big X <- big (app X X).`);
    const directed = { strategies: STRATEGIES.slice(0, 1) };
    expect(search(program, 'big X', directed).end).toBe('saturated');
    expect(search(program, '{x} big x', directed).end).toBe('gap');
  });
});

describe('totalf query --forward', () => {
  const FILES = {
    'p.elf': PROGRAM,
    'small.elf': '%use inequality/integers. small : integer -> type. - : small N <- 5 >= N + 1.',
    'broken.elf': 'a : type. b : type. - : a <- b b.',
  };
  const run = async (...args) => {
    const { status, stdout } = await totalf(folderWith(FILES), 'query', '--forward', '--format', 'json', ...args);
    const { diagnostics, answers, exhausted } = JSON.parse(stdout);
    return { status, codes: diagnostics.map(({ code }) => code), answers, exhausted };
  };

  test('answers, with proofs', async () => {
    const answers = [{ variables: { X: 'b', E: 'bc' }, proof: 'near ab', constraints: [] }];
    const found = await run('D : path a X', '--and', 'E : edge X c', '--all', 'p.elf');
    expect(found).toEqual({ status: 0, codes: [], answers, exhausted: true });
    expect(await run('path a X', '--limit', '1', 'p.elf')).toMatchObject({ status: 0, exhausted: false });
  });

  test('says that there is no solution only after saturation', async () => {
    expect(await run('path a d', 'p.elf')).toMatchObject({ status: 1, codes: ['search/no-solution'], exhausted: true });
    expect(await run('small 2', 'small.elf')).toMatchObject({ status: 0, answers: [{}] });
    expect(await run('small 7', 'small.elf')).toMatchObject({ status: 3, codes: ['limit/forward'], exhausted: false });
    expect((await run('a', 'broken.elf')).codes.at(-1)).toBe('search/blocked');
    const endless = await run('plus X X Y', '--and', 'plus Z Z (s Y)', '--timeout', '1', 'p.elf');
    expect(endless).toMatchObject({ status: 3, codes: ['limit/timeout'], exhausted: false });
  });

  test('goes with no other kind of search', async () => {
    const { status, stderr } = await totalf(folderWith(FILES), 'query', 'r', 'p.elf', '--forward', '--tabled');
    expect([status, stderr]).toEqual([2, expect.stringContaining('--forward and --tabled do not go together')]);
  });
});
