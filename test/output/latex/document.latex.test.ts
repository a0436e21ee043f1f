import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ACCENTS, LETTERS, SYMBOLS } from '../../../src/output/latex/characters.js';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

async function exported(files, ...args) {
  const folder = folderWith(files);
  const run = await totalf(folder, 'export', '--to', 'latex', '-o', 'a.tex', ...(args.length > 0 ? args : ['a.elf']));
  expect(run).toMatchObject({ status: 0, stderr: '' });
  return folder;
}

/** The text of the PDF, without spaces. It fails on any error, lost glyph, or box that leaves the page. */
function typeset(folder, name = 'a') {
  const run = spawnSync('pdflatex', ['-interaction=batchmode', '-halt-on-error', `${name}.tex`], { cwd: folder });
  expect(run.error).toBeUndefined();
  const log = readFileSync(join(folder, `${name}.log`), 'latin1');
  expect(log.match(/^(?:!|Overfull|Missing character).*/gm)).toBeNull();
  expect(run.status).toBe(0);
  return execFileSync('pdftotext', ['-raw', `${name}.pdf`, '-'], { cwd: folder, encoding: 'utf8' }).replace(/\s/g, '');
}

const paper = (preamble, body) =>
  `\\documentclass[twocolumn]{article}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;

/** Each name as a constructor, a variable, a judgment, a rule and a theorem. */
const using = (names) => `t : type. ${names.map((name) => `${name} : t.`).join(' ')}
  ${names
    .map(
      (name) => `j${name} : t -> type. %mode j${name} +X${name}. r${name} : j${name} X${name}.
        %worlds () (j${name} _). %total {} (j${name} _).`,
    )
    .join('\n')}`;

test.each(['church-rosser', 'euclid', 'store', 'type-safety'])('the case study %s compiles', async (study) => {
  expect(typeset(await exported({}, resolve('case-studies', study)))).toMatch(/^Syntax.*::=.*Judgments.*Theorem\(/);
});

test("TeX's special characters stay text", async () => {
  const names = [
    '\\',
    '\\par',
    '\\end',
    '\\input/x',
    '#1',
    '##',
    '$',
    '&',
    'a_b',
    '^^M',
    '~',
    '<<',
    '>>',
    '|-',
    '---',
    ',,',
    '@',
  ];
  const text = typeset(await exported({ 'a.elf': using([...names, "''", '``', '!`', '?`']) }));
  expect(text).toContain(`::=${names.join('|')}|’’|‘‘|!‘|?‘`);
  for (const name of names) expect(text).toContain(`Theorem(j${name})`);
});

test('a string stays text', async () => {
  const source = '%use equality/strings. p : string -> type. r : p "50% {a}  \\b #". q : p "".';
  expect(typeset(await exported({ 'a.elf': source }))).toContain('p"50%{a}\\b#"');
});

test('Unicode has glyphs or code points, with or without packages', async () => {
  const known = [...SYMBOLS.keys(), ...LETTERS.keys(), ...Array.from(ACCENTS.keys(), (mark) => `u${mark}`.normalize())];
  const names = ['λ', '→', '中文', '😀', 'é', 'e\u0301', 'ї', 'Α', '\u202e', '\u0085', '\u212b'];
  const source = `${using(names)} all : type. ${known.map((character) => `c${character} : all.`).join(' ')}`;
  const folder = await exported({
    'a.elf': source,
    'paper.tex': paper(
      '\\input{a}\\tfcharacter{1F600}{smile}',
      '\\tfgrammar{all} $\\tf{😀}$ $\\tf{(202E)}$ \\tfrule{r中文}',
    ),
  });
  expect(typeset(folder)).toContain('λ|→|U+4E2DU+6587|U+1F600|é|eU+0301|U+0457|U+0391|U+202E|U+0085|U+212B');
  expect(typeset(folder, 'paper')).toMatch(/U\+25A1.*smileU\+202E.*U\+4E2D/);
});

test('names that could be confused keep their own macros', async () => {
  const source = `t : type. a_b : t. a-b : t. aB : t. a# : t. a23 : t. c : t. j : t -> type.
    r : j a_b. r : j a-b. - : j aB. - : j a#. first : j c. c : t. second : j c.`;
  const uses = ['r:1', 'r', '-:1', '-'].map((key) => `\\tfrule{${key}}\\par`).join('');
  const preamble =
    '\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\input{a}\\tfnotation{c:1}{old}\\tfnotation{a(23)}{sharp}';
  const folder = await exported({
    'a.elf': source,
    'paper.tex': paper(preamble, `${uses}\\tfrule{first}\\par\\tfrule{second}`),
  });
  expect(typeset(folder, 'paper')).toMatch(/^ja_br\(1\)ja-brjaBjsharpjoldfirstjcsecond/);
});

test('long names, wide rules and rules taller than a page stay on the page', async () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');
  const long = `${'long'.repeat(100)}end`;
  const source = `${using([long, '中'.repeat(60)])}
    t : type. z : t. s : t -> t. wide : ${many(12, () => 't ->')} t. p : t -> type.
    deep : p (${'s ('.repeat(2000)}z${')'.repeat(2000)}).
    broad : p (wide ${many(12, () => `(wide ${many(12, (i) => `Argument${i}`)})`)}).
    tall : p Last ${many(400, (i) => `<- ({x} p x -> p (s Premise${i}))`)}.`;
  const folder = await exported({ 'a.elf': source, 'paper.tex': paper('\\input{a}', '\\tfeverything') });
  for (const text of [typeset(folder), typeset(folder, 'paper')]) {
    expect(text).toContain(long);
    expect(text.match(/Premise/g)).toHaveLength(400);
    expect(text.match(/Argument/g)).toHaveLength(144);
  }
});

test('a paper inputs two exports and changes their notation, and so does a file beside the document', async () => {
  const notation = String.raw`\tfnotation{plus}[3]{\tfbare{#1} + \tfbare{#2} = \tfbare{#3}} \tfnotation{z}{0}`;
  const folder = await exported({
    'a.elf': TOTAL_PLUS,
    'b.elf': 'bit : type. on : bit.',
    'a-notation.tex': notation,
    'paper.tex': paper(
      String.raw`\usepackage{amsmath}\input{a}${notation}\renewcommand\tfrulename[1]{\mbox{[#1]}}`,
      String.raw`\input{b}\tfgrammar{bit} \[ \tfrule{plus/z} \] \tfrules{\tfrule{plus/s} \and \tfrule{plus/z}} \tftheorem{plus}`,
    ),
  });
  expect((await totalf(folder, 'export', '--to', 'latex', 'b.elf', '-o', 'b.tex')).status).toBe(0);
  expect(typeset(folder)).toContain('M+N=PsM+N=sP');
  expect(typeset(folder, 'paper')).toMatch(
    /^bit::=on0\+N=N\[plus\/z\]M\+N=P.*Theorem\(plus\)\.Forall.*suchthatM\+N=P\./,
  );
});

test('an empty development is a document', async () => {
  expect(typeset(await exported({ 'a.elf': '' }))).toContain('Nothingisdeclared');
});
