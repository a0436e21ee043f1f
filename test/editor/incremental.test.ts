import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { placeOf, Source } from '../../src/diagnostics/source.js';
import { Printer } from '../../src/lf/printer.js';
import { Development } from '../../src/pipeline/development.js';
import { resolveSources } from '../../src/pipeline/files.js';
import { IncrementalCheck } from '../../src/pipeline/incremental.js';
import { PLUS } from '../support/editor.js';

const fixture = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const caseStudy = (name) => resolveSources([`case-studies/${name}`]).sources.map(({ path, text }) => ({ path, text }));

const SNIPPETS = ['.', ' ', '\n', '\r\n', '(', ')', '%', '% ', '%{', '}%', '%.', '"', '_', 'x', ' <- ', '%foo', 'é𝔹'];

function generator(seed) {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

function editText(text, pick) {
  const lines = text.split('\n');
  const [at, line] = [pick(text.length + 1), pick(lines.length)];
  const afterFullStop = text.indexOf('.', at) + 1;
  const edits = [
    () => text.slice(0, at) + SNIPPETS[pick(SNIPPETS.length)] + text.slice(at),
    () => text.slice(0, afterFullStop) + SNIPPETS[pick(SNIPPETS.length)] + text.slice(afterFullStop),
    () => text.slice(0, at) + text.slice(at + 1 + pick(6)),
    () => text.slice(0, at),
    () => lines.toSpliced(line, 1).join('\n'),
    () => lines.toSpliced(line, 0, lines[pick(lines.length)]).join('\n'),
    () => lines.toSpliced(line, 0, '%foo', ' '.repeat(pick(2))).join('\n'),
    () => lines.with(line, ` ${lines[line]}`).join('\n'),
  ];
  return edits[pick(edits.length)]();
}

/** Now and then it starts again from the original, so that most of the development stays right. */
function editFiles(files, original, pick) {
  const [file, choice] = [pick(files.length), pick(20)];
  if (choice < 4 || files.length === 0) return original;
  if (choice === 4) return files.toSpliced(file, 1);
  if (choice === 5) return files.toSpliced(file, 1).toSpliced(pick(files.length), 0, files[file]);
  return files.with(file, { ...files[file], text: editText(files[file].text, pick) });
}

function resultOf({ diagnostics, theorems, signature }, output) {
  const withPlaces = (key, value) => (value?.source instanceof Source ? placeOf(value) : value);
  return {
    diagnostics: JSON.parse(JSON.stringify(diagnostics, withPlaces)),
    theorems: theorems.map(({ name, status, span }) => [name, status, placeOf(span)]),
    constants: signature.constants.map((constant) => Printer.declaration(signature, constant, true)),
    output,
  };
}

function coldResult(files) {
  let output = '';
  const development = new Development({ unsafe: true, output: (text) => (output += text) });
  for (const { path, text } of files) development.load(new Source(path, text));
  return resultOf(development, output);
}

function finish(check) {
  while (!check.isDone) check.advance();
}

describe('after random edits, some of which interrupt the check, the result is that of a cold run', () => {
  const everyKind = fixture('every-kind.elf')
    .split(/^(?=%%% )/m)
    .map((text, i) => ({ path: `part${i}.elf`, text }));
  test.each([
    ['every kind of declaration', everyKind, 600],
    ['type safety', caseStudy('type-safety'), 80],
    ['Church-Rosser', caseStudy('church-rosser'), 80],
  ])('%s', (_, original, rounds) => {
    const pick = generator(Number(process.env.SEED ?? 1));
    const check = new IncrementalCheck({ unsafe: true });
    const codes = new Set();
    let files = original;
    expect(coldResult(files).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    for (let round = 0; round < rounds; round++) {
      for (let edits = 1 + pick(2); edits > 0; edits--) {
        check.update((files = editFiles(files, original, pick)));
        for (let steps = pick(30); steps > 0 && !check.isDone; steps--) check.advance();
      }
      finish(check);
      const { development, findings } = check;
      const result = resultOf(development, findings.filter((finding) => typeof finding === 'string').join(''));
      expect(result, `round ${round}`).toEqual(coldResult(files));
      expect(findings.filter((finding) => typeof finding !== 'string')).toEqual(development.diagnostics);
      for (const { code } of development.diagnostics) codes.add(code);
    }
    expect(codes.size).toBeGreaterThan(5);
    expect(codes).not.toContain('internal/error');
  });
});

test('nothing before an edit is checked again', () => {
  const ran = [];
  const check = new IncrementalCheck({
    onDeclaration: ({ source, start, end }) => ran.push(source.text.slice(start, end)),
  });
  const run = (...texts) => {
    check.update(texts.map((text, i) => ({ path: `${i}.elf`, text })));
    finish(check);
    return ran.splice(0);
  };
  expect(run(PLUS, 'a = z.\nb = a.\nc = b.\n', 'd = c.\n')).toHaveLength(14);
  expect(run(PLUS, 'a = z.\nb = s a.\nc = b.\n', 'd = c.\n')).toEqual(['b = s a.', 'c = b.', 'd = c.']);
  expect(run(PLUS, 'a = z.\nb = s a.\nc = b.\n', 'd = c.\n')).toEqual([]);
  expect(run(PLUS, 'a = z.\nb = s a.\nc = b.\n', 'd = c.\n', 'e = d.')).toEqual(['e = d.']);
});

test('text that joins a full stop changes the declaration before it', () => {
  const check = new IncrementalCheck();
  for (const text of ['t : type. c : t.', 't : type. c : t.d']) {
    check.update([{ path: 'a.elf', text }]);
    finish(check);
  }
  expect(check.development.signature.constants.map(({ name }) => name)).toEqual(['t']);
});
