import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Problem } from '../../../src/language/diagnostics/problem.js';
import { placeOf, Source } from '../../../src/language/diagnostics/source.js';
import { Printer } from '../../../src/language/lf/printer.js';
import { QUESTIONS } from '../../../src/services/live/questions.js';
import { Development } from '../../../src/pipeline/development.js';
import { resolveSources } from '../../../src/pipeline/files.js';
import { IncrementalCheck } from '../../../src/pipeline/incremental.js';
import { withReadFiles } from '../../../src/pipeline/read-files.js';
import { PLUS } from '../../support/editor.js';
import { FILES } from '../../support/modules.js';
import { editText, generator } from '../../support/random-edits.js';
import { nodeFiles } from '../../../src/host/node/files.js';

const fixture = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const caseStudy = (name) =>
  resolveSources(nodeFiles, [`case-studies/${name}`]).sources.map(({ path, text }) => ({ path, text }));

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

/** An edit can make a search endless. Counting checkpoints stops it at the same point in both runs. */
function withBoundedSearch() {
  let left = 0;
  return {
    unsafe: true,
    onDeclaration: ({ source, start }) =>
      (left = /^%(query|solve|define|prove)/.test(source.text.slice(start, start + 7)) ? 6 : Infinity),
    checkpoint() {
      if (--left < 0) throw new Problem('limit/timeout', 'the search was stopped');
    },
  };
}

function coldResult(files) {
  let output = '';
  const development = new Development({ ...withBoundedSearch(), output: (text) => (output += text) });
  for (const { path, text } of files) development.load(new Source(path, text));
  return resultOf(development, output);
}

function finish(check) {
  while (!check.isDone) check.advance();
}

/** No question may fail, or leave a trace in the development. */
function askAround(check, pick) {
  const file = check.files[pick(check.files.length)];
  if (!file) return;
  for (let places = 3; places > 0; places--) {
    const place = { check, file, offset: pick(file.source.text.length + 1) };
    for (const name of ['hover', 'definition', 'completions']) QUESTIONS[name].answer(place);
    QUESTIONS.actions.answer(place, place.offset);
  }
  QUESTIONS.highlighting.answer({ check, file, offset: 0 });
}

describe('after random edits, some of which interrupt the check, the result is that of a cold run', () => {
  const everyKind = fixture('every-kind.elf')
    .split(/^(?=%%% )/m)
    .map((text, i) => ({ path: `part${i}.elf`, text }));
  test.each([
    ['every kind of declaration', everyKind, 400],
    ['type safety', caseStudy('type-safety'), 40],
    ['Church-Rosser', caseStudy('church-rosser'), 40],
  ])('%s', (_, original, rounds) => {
    const pick = generator(Number(process.env.SEED ?? 1));
    const check = new IncrementalCheck(withBoundedSearch());
    const codes = new Set();
    let files = original;
    expect(coldResult(files).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    for (let round = 0; round < rounds; round++) {
      for (let edits = 1 + pick(2); edits > 0; edits--) {
        check.update((files = editFiles(files, original, pick)));
        for (let steps = pick(30); steps > 0 && !check.isDone; steps--) check.advance();
      }
      finish(check);
      askAround(check, pick);
      const { development, findings } = check;
      const result = resultOf(development, findings.filter((finding) => typeof finding === 'string').join(''));
      expect(result, `round ${round}`).toEqual(coldResult(files));
      expect(findings.filter((finding) => typeof finding !== 'string')).toEqual(development.diagnostics);
      for (const { code } of development.diagnostics) codes.add(code);
    }
    expect(codes.size).toBeGreaterThan(3);
    expect(codes).not.toContain('internal/error');
  });
});

test('only an edited declaration, and what depends on it, is checked again', () => {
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
  expect(run(PLUS, 'f = z. a = z.\nb = s a.\nc = b.\n', 'd = c.\n')).toEqual(['f = z.']);
  expect(run(PLUS, 'a = z.\nb = s a.\nc = b.\n', 'd = c.\n')).toEqual([]);
  expect(run(PLUS, 'a = z.\nb = s a.\nc = b.\n', 'd = c.\n', 'e = d.')).toEqual(['e = d.']);
});

test('an error that points at a later declaration follows it, and other edits leave that error alone', () => {
  let ran = 0;
  const check = new IncrementalCheck({ onDeclaration: () => ran++ });
  const run = (text) => {
    ran = 0;
    check.update([{ path: 'a.elf', text }]);
    finish(check);
    return [ran, check.development.diagnostics[0].related?.[0].span.start];
  };
  expect(run('c : t.\nu : type.\n')).toEqual([2, undefined]);
  expect(run('c : t.\nv : type.\n')).toEqual([1, undefined]);
  expect(run('c : t.\nt : type.\n')).toEqual([2, 7]);
});

test('text that joins a full stop changes the declaration before it', () => {
  const check = new IncrementalCheck();
  for (const text of ['t : type. c : t.', 't : type. c : t.d']) {
    check.update([{ path: 'a.elf', text }]);
    finish(check);
  }
  expect(check.development.signature.constants.map(({ name }) => name)).toEqual(['t']);
});

test('after random edits to modules and to files that are read, the result is that of a cold run', () => {
  const pick = generator(Number(process.env.SEED ?? 1));
  let texts = FILES;
  const reader = {
    locate: (written, from) => posix.join(posix.dirname(from), written),
    identity: (path) => path,
    read(path) {
      if (texts[path] === undefined) throw new Problem('input/unreadable', `cannot read ${path}`);
      return new Source(path, texts[path]);
    },
  };
  const check = new IncrementalCheck({ reader });
  const codes = new Set();
  for (let round = 0; round < 150; round++) {
    const [path, choice] = [Object.keys(FILES)[pick(3)], pick(10)];
    if (choice < 3) texts = FILES;
    else texts = { ...texts, [path]: choice === 3 ? undefined : editText(texts[path] ?? FILES[path], pick) };
    const paths = ['main.elf', ...(round % 20 < 10 ? [] : ['lib/nat.elf'])].filter((one) => texts[one] !== undefined);
    const listed = paths.map(reader.read);
    check.update(withReadFiles(listed, reader));
    for (let steps = pick(30); steps > 0 && !check.isDone; steps--) check.advance();
    if (pick(4) === 0) continue;
    finish(check);
    askAround(check, pick);
    const cold = new Development({ reader });
    for (const source of listed) cold.load(source);
    expect(resultOf(check.development), `round ${round}`).toEqual(resultOf(cold));
    for (const { code } of cold.diagnostics) codes.add(code);
  }
  expect(codes).toContain('input/unreadable');
  expect(codes).not.toContain('internal/error');
});
