import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { EXPLANATIONS } from '../../../src/output/report/explain.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { renderGithub } from '../../../src/output/report/github.js';
import { toReport } from '../../../src/output/report/json.js';
import { reportSchema } from '../../../src/output/report/json-schema.js';
import { renderJunit } from '../../../src/output/report/junit.js';
import { exitStatusOf } from '../../../src/output/report/outcome.js';
import { Repository } from '../../../src/output/report/repository.js';
import { renderSarif } from '../../../src/output/report/sarif.js';
import { renderDiagnostic, renderSummary } from '../../../src/output/report/text.js';
import { nodeFiles } from '../../../src/host/node/files.js';

const repository = new Repository(nodeFiles, 'sources.cfg', '.');
const NAME = `<a&'b">`;
const PATH = `my dir/::50%,"x" <&>#[1].elf`;
const source = new Source(PATH, `${NAME} : type.\n%total {}\n  (${NAME}).\n`);
const total = source.span({ start: 16, end: source.text.length - 1 });
const outcome = {
  diagnostics: [
    {
      severity: 'error',
      code: 'coverage/missing-case',
      message: `${NAME} misses 100% of its cases`,
      span: total,
      notes: ['{x} [y] ]]>\n::error::second line'],
      related: [{ message: 'declared here', span: source.span({ start: 0, end: NAME.length }) }],
      details: { skeletons: ['- : a.'] },
    },
    { severity: 'warning', code: 'syntax/cut-off', message: 'bell \x07', span: source.span({ start: 0, end: 3 }) },
    { severity: 'error', code: 'gate/required', message: 'no place', span: undefined },
  ],
  theorems: [
    { name: NAME, status: 'failed', span: total },
    { name: 'later', status: 'blocked', span: source.span({ start: 0, end: 1 }) },
    { name: 'fine', status: 'certified' },
  ],
  output: 'X = <z>.\x00\n',
};

describe('text', () => {
  function underlined(text, part) {
    const start = text.indexOf(part);
    const span = new Source('a.elf', text).span({ start, end: start + part.length });
    return renderDiagnostic({ severity: 'error', code: 'type/mismatch', message: 'm', span }).split('\n').slice(1, -1);
  }

  test('a diagnostic has its place, source lines, notes and related places', () => {
    expect(renderDiagnostic(outcome.diagnostics[0])).toBe(
      [
        `${PATH}:2:1: error: ${NAME} misses 100% of its cases [coverage/missing-case]`,
        '   2 | %total {}',
        '     | ^^^^^^^^^',
        `   3 |   (${NAME}).`,
        '     |   ^^^^^^^^^^',
        '  {x} [y] ]]>',
        '  ::error::second line',
        `  ${PATH}:1:1: declared here`,
        `   1 | ${NAME} : type.`,
        '     | -------',
        '',
      ].join('\n'),
    );
  });

  test('the underline stays in place after tabs, wide and combining characters', () => {
    expect(underlined('\t自然 e\u0301 𝔹 bad.', 'bad')).toEqual([
      '   1 |     自然 e\u0301 𝔹 bad.',
      `     | ${' '.repeat(13)}^^^`,
    ]);
  });

  test('an escape sequence in the source is shown, not obeyed', () => {
    expect(underlined('bad % \x1b[2J\u202e', 'bad')[0]).toBe('   1 | bad % ␛[2J\ufffd');
  });

  test('long lines and long ranges are cut', () => {
    const [line, marks] = underlined(`${'a '.repeat(5000)}bad${' b'.repeat(5000)}`, 'bad');
    expect([line.length < 200, line.indexOf('bad')]).toEqual([true, marks.indexOf('^^^')]);
    const numbers = underlined('x\n'.repeat(50), 'x\n'.repeat(50).trim()).map((row) => row.slice(0, 4).trim());
    expect(numbers.filter(Boolean)).toEqual(['1', '2', '3', '4', '…', '49', '50']);
  });

  test('the summary counts problems and theorems', () => {
    expect(renderSummary(outcome)).toBe('Rejected: 2 errors, 1 warning; 3 theorems (1 certified, 1 failed, 1 blocked)');
    expect(renderSummary({ diagnostics: [], theorems: [outcome.theorems[2]] })).toBe('Verified: 1 theorem certified');
  });
});

test.each([
  [[], 0],
  [['type/mismatch'], 1],
  [['type/mismatch', 'input/not-text'], 2],
  [['certificate/malformed'], 2],
  [['type/mismatch', 'limit/splits'], 3],
  [['internal/error'], 3],
])('the errors %j give exit status %d', (codes, status) => {
  const warning = { severity: 'warning', code: 'limit/splits' };
  expect(exitStatusOf([warning, ...codes.map((code) => ({ severity: 'error', code }))])).toBe(status);
});

test('JSON fits its schema, which has every field', () => {
  const report = JSON.parse(JSON.stringify(toReport(outcome)));
  expect(reportSchema.parse(report)).toEqual(report);
  expect(report.diagnostics[0]).toMatchObject({ file: PATH, line: 2, column: 1, endLine: 3, endColumn: 13 });
  expect([report.ok, report.theorems[0].name]).toEqual([false, NAME]);
});

test('SARIF is valid 2.1.0, with names as text and paths as URIs', () => {
  const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  const validate = new Ajv({ format: 'full', schemaId: 'auto', validateSchema: false }).compile(schema);
  const log = JSON.parse(renderSarif(outcome, repository));
  validate(log);
  expect(validate.errors).toBeNull();
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'grave' }] }] })).toBe(false);

  const [{ results, tool }] = log.runs;
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(results.map(({ ruleId }) => ruleId));
  expect(results[0].message.text).toBe(`${NAME} misses 100% of its cases\n{{x}} \\[y\\] \\]\\]>\n::error::second line`);
  const { uri } = results[0].locations[0].physicalLocation.artifactLocation;
  expect(decodeURIComponent(new URL(uri, 'file:///project/').pathname)).toBe(`/project/${PATH}`);
});

test('SARIF keeps within what GitHub takes', () => {
  const [error, warning] = outcome.diagnostics;
  const ofEachCode = Object.keys(EXPLANATIONS).map((code) => ({ ...error, code }));
  const manyPlaces = { ...error, related: Array(1000).fill(error.related[0]) };
  const diagnostics = [...Array(25_000).fill(warning), manyPlaces, ...ofEachCode];
  const [{ results, tool, invocations }] = JSON.parse(renderSarif({ diagnostics, theorems: [] }, repository)).runs;
  expect(results).toHaveLength(25_000);
  expect(results.filter(({ level }) => level === 'error')).toHaveLength(ofEachCode.length + 1);
  expect(results[0].relatedLocations).toHaveLength(999);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain(`25000 of ${diagnostics.length}`);
  for (const { shortDescription, fullDescription } of tool.driver.rules)
    for (const { text } of [shortDescription, fullDescription]) expect(text).toMatch(/^.{1,1024}$/);
});

test('GitHub annotations cannot be broken out of', () => {
  const file = 'file=my dir/%3A%3A50%25%2C"x" <&>#[1].elf';
  expect(renderGithub(outcome, repository).split('\n')).toEqual([
    `::error ${file},line=2,endLine=3,title=coverage/missing-case::${NAME} misses 100%25 of its cases%0A{x} [y] ]]>%0A::error::second line%0Amy dir/::50%25,"x" <&>#[1].elf:1:1: declared here`,
    `::warning ${file},line=1,endLine=1,col=1,endColumn=3,title=syntax/cut-off::bell ␇`,
    '::error title=gate/required::no place',
    renderSummary(outcome),
    '',
  ]);
});

test('JUnit is well-formed XML, with a case for each theorem and each other error', () => {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ element: name, ...attributes }));
  parser.on('text', (text) => text.trim() && (elements.at(-1).text = text));
  parser.write(renderJunit(outcome)).close();
  expect(elements.slice(1)).toMatchObject([
    { element: 'testsuite', tests: '4', failures: '2', errors: '0', skipped: '1' },
    { element: 'testcase', name: NAME, file: PATH, line: '2' },
    { element: 'failure', message: outcome.diagnostics[0].message, text: renderDiagnostic(outcome.diagnostics[0]) },
    { element: 'testcase', name: 'later' },
    { element: 'skipped', message: 'blocked' },
    { element: 'testcase', name: 'fine' },
    { element: 'testcase', name: 'gate/required' },
    { element: 'failure', message: 'no place' },
    { element: 'system-out', text: 'X = <z>.␀\n' },
  ]);
});
