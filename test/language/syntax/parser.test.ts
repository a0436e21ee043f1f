import { describe, expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Parser } from '../../../src/language/syntax/parser.js';
import { parse, show } from './parse.js';

const OPERATORS = `
  %infix left 5 +. %infix right 6 ^. %infix none 4 ==. %infix right 5 &.
  %prefix 7 ~. %prefix 3 not. %postfix 8 !. %postfix 2 ?.`;

function only(text) {
  const { declarations, problems } = parse(text);
  expect(problems).toEqual([]);
  return declarations.at(-1);
}

/** Each problem as `code: message @ the text it points at`. */
function problemsIn(text) {
  return parse(text).problems.map(
    ({ code, message, span }) => `${code}: ${message} @ ${text.slice(span.start, span.end)}`,
  );
}

const declaredNames = (text) => parse(text).declarations.map((one) => one.name?.name ?? `%${one.kind}`);

describe('terms', () => {
  test.each([
    ['f a (g b) c', '(f a (g b) c)'],
    ['((f a) b) c', '(f a b c)'],
    ['a -> b -> c', '(a -> (b -> c))'],
    ['a <- b <- c', '(c -> (b -> a))'],
    ['a <- {x} c x -> p x', '(({x} ((c x) -> (p x))) -> a)'],
    ['lam [x:tm] [_] app x _', '(lam ([x:tm] ([_] (app x _))))'],
    ['a : b -> c : type', '((a : (b -> c)) : type)'],
    ['[x] x : a', '([x] (x : a))'],
    ['a + b + c', '(+ (+ a b) c)'],
    ['a ^ b ^ c + f d', '(+ (^ a (^ b c)) (f d))'],
    ['(a + b) c', '(+ a b c)'],
    ['a + b == c -> d', '((== (+ a b) c) -> d)'],
    ['~ ~ f a + b', '(+ (~ (~ (f a))) b)'],
    ['not a + b', '(not (+ a b))'],
    ['f ~ a + b', '(+ (f (~ a)) b)'],
    ['f not a + b', '(f (not (+ a b)))'],
    ['a + f b ! !', '(+ a (! (! (f b))))'],
    ['a + b ?', '(? (+ a b))'],
    ['a->b "a. %b" ℕ', '(a->b "a. %b" ℕ)'],
  ])('%s', (text, expected) => {
    expect(show(only(`${OPERATORS} c = ${text}.`).value)).toBe(expected);
  });

  test('a range takes in the parentheses of its parts, but not its own', () => {
    const text = 'c : ((f a) (g b)).';
    const { type } = only(text);
    expect([type, type.args[1]].map(({ start, end }) => text.slice(start, end))).toEqual(['(f a) (g b)', 'g b']);
  });

  test('only A–Z and _ are upper case', () => {
    expect(only('c = f X _y Ω x.').value.args.map(({ upperCase }) => upperCase)).toEqual([true, true, false, false]);
  });

  test.each([
    ['c : a == b == d.', 'syntax/ambiguous-operators: `==` is not associative: add parentheses @ =='],
    [
      'c : a <- b -> d.',
      'syntax/ambiguous-operators: `<-` and `->` have the same precedence and do not associate: add parentheses @ ->',
    ],
    [
      'c : a + b & d.',
      'syntax/ambiguous-operators: `+` and `&` have the same precedence and do not associate: add parentheses @ &',
    ],
    ['c : + a b.', 'syntax/unexpected-token: expected a term, found `+` @ +'],
    ['c : a ->.', 'syntax/unexpected-token: expected a term after `->`, found `.` @ .'],
    ['c : (a b.', 'syntax/unexpected-token: expected `)`, found `.` @ .'],
    ['c : {+} a.', 'syntax/unexpected-token: `+` is an operator, and cannot be bound as a variable @ +'],
    ['c : {a.b} d.', 'syntax/unexpected-token: expected a variable to bind, found `a.b` @ a.b'],
    ['c : a', 'syntax/unexpected-token: expected `.` to end the declaration, found the end of the file @ a'],
    ['c = "ab\n.', 'syntax/unclosed-string: this string is not closed on its line @ "'],
    ['c : \x07.', 'syntax/illegal-character: the control character U+0007 may stand only in a comment @ \x07'],
  ])('%j is refused', (text, expected) => {
    expect(problemsIn(`${OPERATORS} ${text}`)).toEqual([expected]);
  });
});

describe('declarations', () => {
  const name = (text) => ({ name: text });

  test.each([
    ['_ : a = b.', { kind: 'definition', use: 'plain', name: undefined }],
    ['%abbrev d = b.', { kind: 'definition', use: 'abbreviation', name: name('d'), type: undefined }],
    ['%clause d : a = b.', { kind: 'definition', use: 'clause' }],
    ['%name a (X Y) x.', { existential: ['X', 'Y'], universal: ['x'] }],
    [
      '%mode a +X -1Y *Z -W.',
      { modes: [{ args: [{ polarity: '+' }, { polarity: '-1', name: 'Y' }, { polarity: '*' }, { polarity: '-' }] }] },
    ],
    ['%covers +{X:b} -{Y} a X Y.', { modes: [{ form: 'full', bindings: [name('X'), { polarity: '-' }] }] }],
    ['%mode (a +X) (b -Y).', { modes: [{ family: name('a') }, { family: name('b') }] }],
    ['%block b : some {T} block {x:a} {d:c x}.', { some: [name('T')], entries: [name('x'), name('d')] }],
    ['%block b = (c | d).', { kind: 'union', blocks: [name('c'), name('d')] }],
    ['%worlds () (a _ X) (b).', { blocks: [], patterns: [{ args: [undefined, name('X')] }, { args: [] }] }],
    [
      '%total {(M N) [P]} (a M P) (b N).',
      { order: { kind: 'lexicographic', parts: [{ names: [name('M'), name('N')] }, { kind: 'simultaneous' }] } },
    ],
    ['%reduces X <= Y (a Y X).', { smaller: { names: [name('X')] }, relation: '<=' }],
    ['%subord (a b).', { pairs: [[name('a'), name('b')]] }],
    ['%trustme %total {} (a).', { declaration: { kind: 'total', start: 9 } }],
    ['%query 1 * D : a X.', { expected: 1, tries: undefined, query: { proofName: name('D') } }],
    ['%querytabled * 2 A X.', { expected: undefined, tries: 2, query: { proofName: undefined } }],
    ['%define n = N %define _ : b = M %solve d : a N M.', { defines: [{ name: name('n') }, { name: undefined }] }],
    [
      '%theorem t : forallG (some {T} pi {x} | pi {y}) forall* {A} forall {B} exists {C} true.',
      { contexts: [{ some: [name('T')] }, { some: [] }], implicit: [name('A')], exists: [name('C')] },
    ],
    ['%prove 3 N (t N _).', { kind: 'prove', depth: 3 }],
    ['%use equality/rationals.', { domain: name('equality/rationals') }],
  ])('%s', (text, expected) => {
    expect(only(text)).toMatchObject({ ...expected, start: 0, end: text.length });
  });

  test.each([
    ['%infix left 10000 a.', 'expected a precedence from 0 to 9999, found `10000`'],
    ['%mode a + X.', 'expected a sign joined to a capitalised name, such as `+N` or `-D`, found `+`'],
    ['%total n (a n).', 'expected a variable that starts with a capital letter, found `n`'],
    ['%worlds (b c) (a).', 'expected `|` or `)`, found `c`'],
    ['%reduces X > Y (a X Y).', 'expected `<`, `<=` or `=`, found `>`'],
    ['_ : a.', 'expected `=`, found `.`'],
  ])('%s is refused', (text, message) => {
    expect(parse(text).problems.map((problem) => problem.message)).toEqual([message]);
  });

  test('nothing beyond the full stop is read, and reading can resume at an offset', () => {
    const source = new Source('test.elf', 'a : type. b : a. \x01');
    const first = new Parser(source, () => undefined);
    first.next();
    const second = new Parser(source, () => undefined, first.offset);
    expect(second.next().name.name).toBe('b');
    expect([second.declarationStart, second.offset]).toEqual([10, 16]);
  });

  test('a query at the top level ends with a full stop', () => {
    const parser = new Parser(new Source('input', 'D : plus z X. eq X.'), () => undefined);
    expect([show(parser.query().goal), show(parser.query().goal), parser.query()]).toEqual([
      '(plus z X)',
      '(eq X)',
      undefined,
    ]);
  });
});

describe('comments', () => {
  test('they nest, and may hold anything', () => {
    expect(declaredNames('a : type. % " (\r%%x\n%{ %{ \x01 }% b : a. }%c : a.%{}%%\n%')).toEqual(['a', 'c']);
  });

  test('`%.` ends the file', () => {
    expect(parse('a : type. %. b : (')).toMatchObject({ declarations: [{}], problems: [], warnings: [] });
  });

  test('`%.` in a line comment warns only when declarations follow', () => {
    expect(parse('% It is 100%.\na : type.')).toMatchObject({
      declarations: [],
      warnings: [{ code: 'syntax/cut-off' }],
    });
    expect(parse('a : type. % It is 100%.\n% The end.\n').warnings).toEqual([]);
  });

  test('a delimited comment must be closed', () => {
    expect(problemsIn('%{ a %{ b }%')).toEqual([
      'syntax/unclosed-comment: this comment is never closed with `}%` @ %{',
    ]);
    expect(problemsIn('%{ 100%. }%')).toEqual([
      'syntax/unclosed-comment: `%.` ends the file inside a `%{ … }%` comment @ %.',
    ]);
  });
});

describe('recovery', () => {
  test.each([
    ['a : (. b : type.', ['b']],
    ['a : type\n%mode b. c : type.', ['%mode', 'c']],
    ['%a remark without its space\nb : type.', ['b']],
    ['%totl N\n  (a N).\nb : type.', ['b']],
    ['%define n = ) %solve d : a. b : type.', ['b']],
  ])('%j has one error', (text, names) => {
    expect(problemsIn(text)).toHaveLength(1);
    expect(declaredNames(text)).toEqual(names);
  });

  test('a misspelt keyword gets a suggestion', () => {
    expect(parse('%wrolds () (a).').problems[0].explanation.notes).toEqual(['Did you mean `%worlds`?']);
  });

  test('the name of a broken declaration is known', () => {
    const parser = new Parser(new Source('test.elf', '  %block b : some {x} .'), () => undefined);
    expect(() => parser.next()).toThrow('expected `block`');
    expect([parser.declaredName, parser.declarationStart]).toEqual(['b', 2]);
  });
});
