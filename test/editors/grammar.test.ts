import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { grammar } from '../../editors/vscode/grammar.js';
import { Source } from '../../src/language/diagnostics/source.js';
import { KEYWORDS } from '../../src/language/syntax/parser.js';
import { lexemesOf } from '../../src/services/editor/reading.js';

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const twelf = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(JSON.stringify(grammar)),
}).loadGrammar('source.twelf');

/** Each piece of the text, with its innermost scope. */
function piecesOf(text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = twelf.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1)]);
  });
}

const scoped = (text, scope) => piecesOf(text).flatMap(([piece, name]) => (name.startsWith(scope) ? piece : []));
const withoutSpace = (pieces) => pieces.join('').replace(/\s/g, '');
const lexemes = (text) => lexemesOf(new Source('', text), { start: 0, end: text.length });

function expectCommentsOfLexer(text) {
  const code = piecesOf(text).flatMap(([piece, name]) => (name.startsWith('comment') ? [] : piece));
  expect(withoutSpace(code)).toBe(withoutSpace(lexemes(text).map(({ start, end }) => text.slice(start, end))));
}

test.each([
  ['a % line\nb', '%line'],
  ['a %% line\nb %\nc %\tline', '%%line%%line'],
  ['a %{ one\n%{ two }% three\n}% b', '%{one%{two}%three}%'],
  ['a %{}% b %{! wiki !}% c', '%{}%%{!wiki!}%'],
  ['a : b.\n%.\nc : d.', '%.c:d.'],
  ['% 100%.\nc : d.', '%100%.c:d.'],
  ['% %{\na : "% %{".', '%%{'],
])('the comments of %j', (text, comments) => {
  expect(withoutSpace(scoped(text, 'comment'))).toBe(comments);
});

test('comments are where the lexer has them, in any text that it reads', () => {
  const parts = [
    '%',
    '%{',
    '}%',
    '%%',
    '{',
    '}',
    '.',
    ' ',
    '\u00a0',
    '\n',
    'a',
    'B',
    ':',
    '"%"',
    '%mode ',
    '%sig ',
    '%theorem ',
  ];
  const texts = fc.array(fc.constantFrom(...parts), { maxLength: 12 }).map((chosen) => chosen.join(''));
  const readable = texts.filter(
    (text) => lexemes(text).every(({ token }) => token !== 'none') && !/%\{[^]*%\./.test(text),
  );
  fc.assert(fc.property(readable, expectCommentsOfLexer), { numRuns: 2000 });
});

test.each(readdirSync('library'))('each declaration of %s is read to its end', (name) => {
  const text = readFileSync(`library/${name}`, 'utf8');
  expectCommentsOfLexer(text);
  expect(scoped(`${text}\nlast : type.`, 'entity.name.function').at(-1)).toBe('last');
});

test('each directive is a keyword', () => {
  const keywords = KEYWORDS.map((keyword) => `%${keyword}`);
  expect(scoped(keywords.join(' x.\n'), 'keyword.control')).toEqual(keywords);
});

const MODULES = `%sig S = { t : type. %include T %open u %as v. }.
%struct %implicit s : S = { t := N.nat. c := S..c. } %open c.
%view V : S -> T = { %struct r := s. }.
d : s.t.`;

test.each([
  ['entity.name.function', "a->b : type. ⊢/∧' : a->b. - : A.\n+\n : x y. _ = z.", ['a->b', "⊢/∧'", '-', '+', '_']],
  ['entity.name.function', '%abbrev a = b. %solve c : d. %trustme %total N (p N). %theorem t : true.', ['a', 'c', 't']],
  ['keyword.operator', 'c : a->b -> x=y <- ->> = <-.', [':', '->', '<-', '=', '<-']],
  ['storage.type', 'a : b -> cotype. c : cotypes.', ['cotype']],
  ['storage.type', 'types : type -> type1 -> type.', ['type', 'type']],
  ['variable.other', "c : p E' aB _x S.c S..C É X.", ["E'", '_x', 'X']],
  ['variable.language', 'c : p _ _a a_.', ['_']],
  ['variable.parameter', 'c : {x:a} p ([y] y) ([ Z : b] Z).', ['x', 'y', 'Z']],
  ['string', '%read "a.elf". c : p "x" "y".', ['"a.elf"', '"x"', '"y"']],
  ['storage.modifier', '%mode p +A -B *C -1D. %mode +{E:e} -{F:f} (+ E F). c : +A.', ['+', '-', '*', '-1', '+', '-']],
  ['constant.numeric', '%infix left 10 +1. %query 1 * p 2x. c : 3.', ['10', '1']],
  ['keyword.other', '%block b : some {t:a} block {x:b}. %infix none 1 c. d : some left.', ['some', 'block', 'none']],
  [
    'keyword.other',
    '%theorem t : forallG (pi {x:a}) forall* {A}\nforall {D : p true} exists* {B} exists {E : pie} true.',
    ['forallG', 'pi', 'forall*', 'forall', 'exists*', 'exists', 'true'],
  ],
  [
    'keyword.operator',
    'a << b :: # -> sort ^ c. a <: d. e :: a. f : ^ << #.',
    ['<<', '::', '->', '^', '<:', '::', ':'],
  ],
  ['storage.type', 'a << b :: # -> sorts -> sort. sort : type. c : sort #.', ['#', 'sort', 'type']],
  ['entity.name.function', 'a << b. a <: c. ^ :: a. <<= : t.', ['a', 'a', '^', '<<=']],
  ['variable.parameter', 'c :: {x::a} b x. %block k : block {y::a}.', ['x', 'y']],
  ['entity.name.namespace', MODULES, ['S', 's', 'V', 'r']],
  ['entity.name.function', MODULES, ['t', 't', 'c', 'd']],
  [
    'keyword.control',
    MODULES,
    ['%sig', '%include', '%open', '%as', '%struct', '%implicit', '%open', '%view', '%struct'],
  ],
])('%s in %j', (scope, text, expected) => {
  expect(scoped(text, scope)).toEqual(expected);
});
