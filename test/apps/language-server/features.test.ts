import { describe, expect, test } from 'vitest';
import { editing, NAT, PLUS, startEditor } from '../../support/editor.js';

const LEMMA = `${PLUS}
right-z : {N:nat} plus N z N -> type.
%mode right-z +N -D.
- : right-z z plus/z.
- : right-z (s _) (plus/s D) <- right-z K D.
`;

const SHADOWING = {
  'sources.cfg': 'a.elf\nb.elf\n',
  'a.elf': 't : type.\nc : t.\np : t -> type.\nold : p c.\n',
  'b.elf': 'still : p c.\nc : p c.\nq : p _ -> type.\nnew : q c.\nlocal : {c:t} p c.\n',
};

describe('hover', () => {
  test('a constant has its type, its implicit arguments, and its type in this place', async () => {
    const { file } = await editing(LEMMA);
    expect(await file.hover('(‸plus/s D')).toMatchInlineSnapshot(`
      "plus/s : plus M N P -> plus (s M) N (s P).

      Implicit arguments
      M:nat
      N:nat
      P:nat

      Here it builds
      plus (s K) z (s K)"
    `);
  });

  test('variables and holes have their reconstructed types', async () => {
    const { file } = await editing(`${LEMMA}twice : (nat -> nat) -> nat -> nat = [f] [x] f (f x).\n`);
    expect(await file.hover('plus/s ‸D')).toBe('D : plus K z K');
    expect(await file.hover('(s ‸_)')).toBe('_ : nat\n  = K');
    expect(await file.hover('[‸f]')).toBe('f : nat -> nat');
    expect(await file.hover('(f ‸x)')).toBe('x : nat');
    expect(await file.hover('+N -‸D')).toBe('D : plus N z N');
    expect(await file.hover('%total ‸M')).toBe('M : nat');
  });

  test('a theorem has its statement and its status, which follows edits', async () => {
    const { file } = await editing(PLUS);
    expect(await file.hover('‸plus :')).toMatchInlineSnapshot(`
      "plus : nat -> nat -> nat -> type.

      Theorem: total
      forall  {N:nat} {N1:nat}
      exists  {N2:nat}
      with    plus N N1 N2
      in the empty context"
    `);
    file.replace('plus/z : plus z N N.', '');
    expect(await file.hover('‸plus :')).toContain('Theorem: failed');
    expect(await file.hover('%‸total')).toContain('Theorem: failed');
  });

  test('in a wrong declaration, the types that were found are shown', async () => {
    const { file } = await editing(`${LEMMA}- : right-z (s K) (plus/s D) <- right-z (s K) D.\n`);
    expect(await file.problems()).toHaveLength(1);
    expect(await file.hover('(s ‸K) (plus')).toBe('K : nat\n\nAs far as reconstruction came before the error.');
  });

  test('a declaration is read with the fixities that it had', async () => {
    const { file } = await editing(`${NAT}+ : nat -> nat -> nat.\na = [x] + x z.\n%infix left 1 +.\nb = [y] y + z.\n`);
    expect(await file.hover('+ ‸x')).toBe('x : nat');
    expect(await file.hover('‸y +')).toBe('y : nat');
  });

  test('in Markdown, no name can end the code block', async () => {
    const capabilities = { textDocument: { hover: { contentFormat: ['markdown'] } } };
    const { file } = await editing('```<b> : type.', { capabilities });
    expect(await file.hover('<b>')).toBe('````twelf\n```<b> : type.\n````');
  });
});

describe('under shadowing', () => {
  async function start() {
    const editor = await startEditor(SHADOWING);
    return { editor, a: editor.open('a.elf'), b: editor.open('b.elf') };
  }

  test('a definition is the declaration that is in scope', async () => {
    const { editor, b } = await start();
    const definition = async (place) => editor.describe(await b.ask('definition', place));
    expect(await definition('still : p ‸c')).toBe('a.elf:2:1 c');
    expect(await definition('\nc : p ‸c')).toBe('a.elf:2:1 c');
    expect(await definition('q ‸c')).toBe('b.elf:2:1 c');
    expect(await definition('} p ‸c')).toBe('b.elf:5:10 c');
    expect(await b.hover('still : p ‸c')).toBe('c : t.');
    expect(await b.hover('q ‸c')).toContain('c : p %c%.');
  });

  test('references are those of one declaration, in every file', async () => {
    const { editor, a, b } = await start();
    const references = async (file, place, includeDeclaration) =>
      (await file.ask('references', place, { context: { includeDeclaration } })).map(editor.describe);
    expect(await references(a, '‸c : t', true)).toEqual(['a.elf:2:1 c', 'a.elf:4:9 c', 'b.elf:1:11 c', 'b.elf:2:7 c']);
    expect(await references(b, 'q ‸c', false)).toEqual(['b.elf:4:9 c']);
    expect(await references(b, '{‸c', true)).toEqual(['b.elf:5:10 c', 'b.elf:5:17 c']);
  });

  test('symbols list both declarations', async () => {
    const { editor, a } = await start();
    const brief = ({ name, containerName, location }) => [name, containerName, editor.describe(location)];
    expect((await a.ask('documentSymbol')).map(brief)).toEqual([
      ['t', undefined, 'a.elf:1:1 t : type.'],
      ['c', 't', 'a.elf:2:1 c : t.'],
      ['p', undefined, 'a.elf:3:1 p : t -> type.'],
      ['old', 'p', 'a.elf:4:1 old : p c.'],
    ]);
    const found = await editor.connection.sendRequest('workspace/symbol', { query: 'c' });
    expect(found[0].containerName).toBe('t (shadowed)');
    expect(found.map(({ location }) => editor.describe(location))).toEqual([
      'a.elf:2:1 c : t.',
      'b.elf:2:1 c : p c.',
      'b.elf:5:1 local : {c:t} p c.',
    ]);
  });

  test('completion offers what is in scope at the cursor, once', async () => {
    const { b } = await start();
    const offered = async (place) =>
      (await b.ask('completion', place)).items.map(({ label, detail }) => detail ?? label);
    expect(await offered('still : p c‸')).toEqual(['c : t.']);
    expect(await offered('q c‸')).toEqual(['c : p %c%.']);
    expect(await offered('} p c‸')).toEqual(['c']);
  });
});

test('definitions reach families and blocks from the declarations about them', async () => {
  const { editor, file } = await editing(`${NAT}%block b : block {n:nat}.\n%worlds (b) (nat).\n`);
  expect(editor.describe(await file.ask('definition', '(‸b)'))).toBe('main.elf:4:8 b');
  expect(editor.describe(await file.ask('definition', '(‸nat)'))).toBe('main.elf:1:1 nat');
  expect(await file.hover('(‸b)')).toBe('%block b : block {n:nat}.');
});

test('completion works in a half-typed declaration, but not in a comment', async () => {
  const { file } = await editing(`${LEMMA}% plus\n%tot\n\n- : right-z (s Count) ([inner] z) (plus/ Co inn`);
  const completion = (place) => file.ask('completion', place);
  const labels = async (place) => (await completion(place)).items.map(({ label }) => label);
  const { items } = await completion('(plus/‸ Co');
  expect(items.map(({ label }) => label).sort()).toEqual(['plus/s', 'plus/z']);
  expect(file.text(items[0].textEdit.range)).toBe('plus/');
  expect(await labels(' Co‸ ')).toEqual(['Count']);
  expect(await labels(' inn‸')).toEqual([]);
  expect(await labels('%tot‸\n')).toEqual(['%total']);
  expect(await completion('% plus‸')).toBeNull();
});

test('semantic tokens tell families, objects, variables and comments apart', async () => {
  const { editor, file } = await editing(
    '%{ two\r\n   lines }% 𝔹 : type.\r\nX : 𝔹. p : 𝔹 -> type. % X is declared\r\n- : p X <- {y} p y <- p Y.\r\n%mode p +B.\r\nhalf : p (X',
  );
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const { data } = await file.ask('semanticTokens/full');
  const lines = [];
  for (let [i, line, character] = [0, 0, 0]; i < data.length; i += 5) {
    line += data[i];
    character = data[i + 1] + (data[i] === 0 ? character : 0);
    const text = file.text({ start: { line, character }, end: { line, character: character + data[i + 2] } });
    (lines[line] ??= []).push(`${text}=${tokenTypes[data[i + 3]]}${data[i + 4] ? '!' : ''}`);
  }
  expect(lines.map((tokens) => tokens.join(' '))).toEqual([
    '%{ two=comment',
    'lines }%=comment 𝔹=type! type=keyword',
    'X=function! 𝔹=type p=type! 𝔹=type ->=operator type=keyword % X is declared=comment',
    '-=function! p=type X=function <-=operator y=parameter! p=type y=parameter <-=operator p=type Y=variable!',
    '%mode=keyword p=type B=variable!',
    'p=type X=function',
  ]);
});
