import { expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { run, STEADY, WAVES } from './support.js';

const HEADS = `head : wave -> bit -> type. head/flat : head flat off. head/then : head (then B W) B.\n`;

test.each([
  ['a clause is found through a recursion constant', `${HEADS}r : wave = then on r. %query 1 * head r on.`],
  [
    'two equations tie one knot',
    'two : wave -> wave -> type. - : two V W <- same V (then on W) <- same W (then off V). %query 1 * two V W.',
  ],
  [
    'an unguarded solution is none',
    'gap : type. hold : wave -> gap. skip : gap -> wave. %query 0 * same W (skip (hold W)).',
  ],
  ['scope reaches through a recursion constant', `${STEADY}%query 0 * {b:bit} same W (steady b).`],
  [
    'pruning reaches through a solution',
    'p : (bit -> wave) -> wave -> type. - : p F V <- ({x} same (F x) (then (B x) (F x))) <- ({x} same V (F x)). %query 1 * p F V.',
  ],
  ['a solution is defined', '%define w = W %solve d : same W (then on W). r : wave = then on r. _ : same w r = refl.'],
  ['a cycle outside the pattern fragment waits', '%query 1 * {x:bit} same (F x) (then x (F (not x))).'],
  [
    'a dependent cycle is solved',
    'ons : wave -> cotype. more : ons W -> ons W. eq : ons W -> ons W -> type. e : eq D D. %define p = D %solve _ : eq (D : ons V) (more D).',
  ],
  ['tabling still runs beside a cotype', 'b : bit -> type. - : b on. %tabled b. %querytabled 1 * b B.'],
])('%s', (_, text) => expect(run(WAVES + text).errors.map(({ message }) => message)).toEqual([]));

test.each([
  ['in the goal', '%query * 1 same (steady on) W.'],
  ['for a variable of the goal', '%query * 1 same (steady B) (then on W).'],
  ['for a variable of a clause', 'p : bit -> type. - : p B <- same (steady B) W. %query * 1 p on.'],
])('search puts no term for a restricted binder %s', (_, text) => {
  expect(run(WAVES + STEADY + text).codes).toEqual(['circular/prepattern']);
});

test('the answers of one query have distinct names', () => {
  const { output } = run(
    `${WAVES}p : wave -> type. - : p W <- same W (then on W). - : p W <- same W (then off W). %query 2 * p W.`,
  );
  expect(output.match(/rec#\d : .*/g)).toEqual(['rec#1 : wave = then on rec#1.', 'rec#2 : wave = then off rec#2.']);
});

test('other searches refuse a goal about a cotype, and JSON has the definitions', async () => {
  const folder = folderWith({ 'a.elf': WAVES });
  for (const flag of ['--tabled', '--fair', '--forward', '--pre-unify']) {
    const { stdout, stderr } = await totalf(folder, 'query', 'same W (then on W)', 'a.elf', flag);
    expect(stdout + stderr).toContain('circular/unsupported');
  }
  const { stdout } = await totalf(folder, 'query', 'same W (then on W)', 'a.elf', '--format', 'json');
  expect(JSON.parse(stdout).answers[0].definitions).toEqual(['rec#1 : wave = then on rec#1.']);
});

const PRINTED = `${WAVES}${STEADY}a : wave = then on b. lead : bit -> wave = [x] b.
%infix right 5 then. mid : wave -> type. b : wave = off then a.
ons : wave -> cotype. more : {B} ons W -> ons (B then W). p : ons a = more on (more off p).
ok : type. loop : same W (B then W) -> ok. found = loop refl.
one : {x} same (steady x) (x then steady x) = [x] refl.
`;

test.each([
  ['as it is', PRINTED, []],
  ['with implicit arguments', PRINTED, ['--implicit']],
  ['after a module', `%sig S = { t : type. }. %struct s : S.\n${PRINTED}`, []],
])('a development printed %s reads back', async (_, text, flags) => {
  const shapeOf = (source) => {
    const { development, errors } = run(source);
    expect(
      errors.map(({ message }) => message),
      source,
    ).toEqual([]);
    return development.signature.constants.map(({ binders, coinductive, recursion }) => [
      binders.length,
      coinductive,
      !!recursion,
    ]);
  };
  const { stdout } = await totalf(folderWith({ 'a.elf': text }), 'print', 'a.elf', ...flags);
  expect(shapeOf(stdout)).toEqual(shapeOf(text));
});
