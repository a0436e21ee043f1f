import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { resolveSources } from '../../../src/pipeline/files.js';
import { renderDiagnostic } from '../../../src/output/report/text.js';
import { parse } from './parse.js';
import { nodeFiles } from '../../../src/host/node/files.js';

const seed = 20_000;
const folder = mkdtempSync(join(tmpdir(), 'totalf-fuzz-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FRAGMENTS = `a X _ type -> <- = : . ( ) [ ] { } % %% %{ }% %. " + +X -1Y * | < 0 7 10000 left some block pi
  forall forallG exists true %infix %prefix %postfix %mode %worlds %total %reduces %block %theorem %prove %query
  %define %solve %name %subord %trustme %abbrev %use %freeze %what`.split(/\s+/);

const soup = (fragments) =>
  fc
    .array(fc.tuple(fc.constantFrom(...fragments), fc.constantFrom(' ', ' ', ' ', '', '\n', '\r')), { size: 'medium' })
    .map((pairs) => pairs.flat().join(''));

const program = readFileSync('case-studies/cut-admissibility/cut.elf', 'utf8').slice(0, 3000);
const damagedProgram = fc
  .tuple(fc.nat(program.length), fc.nat(40), fc.constantFrom(...FRAGMENTS))
  .map(([at, length, fragment]) => program.slice(0, at) + fragment + program.slice(at + length));

function expectWellPlaced(diagnostic) {
  const { start, end, source } = diagnostic.span;
  expect(0 <= start && start <= end && end <= source.text.length).toBe(true);
  expect(renderDiagnostic(diagnostic)).toContain('^');
}

test.each([
  ['random tokens', soup(FRAGMENTS).map((text) => `%infix left 1 +. %prefix 1 *. %postfix 1 <. ${text}`), 5000],
  [
    'random characters',
    fc.string({
      unit: fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 1 }), fc.string({ unit: 'binary', maxLength: 1 })),
      size: 'medium',
    }),
    3000,
  ],
  ['a damaged program', damagedProgram, 1000],
])('the parser gives only diagnostics for %s', (_, texts, numRuns) => {
  let found = 0;
  const property = fc.property(texts, (text) => {
    for (const problem of parse(text).problems) {
      found++;
      expect(problem.code).toMatch(/^syntax\//);
      expectWellPlaced(problem.toDiagnostic());
    }
  });
  fc.assert(property, { seed, numRuns });
  expect(found).toBeGreaterThan(numRuns / 10);
});

test('reading a .cfg gives only diagnostics, whatever its bytes', () => {
  writeFileSync(join(folder, 'a.elf'), 'a : type.');
  const marks = [[], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0xff, 0xfe, 0, 0]];
  const words = soup(['a.elf', 'fuzz.cfg', 'other.cfg', '.', 'x\\', 'x/', '%', 'é', '\t', 'y'.repeat(300)]);
  const bytes = fc.oneof(
    words.map((text) => Buffer.from(text)),
    fc.tuple(fc.constantFrom(...marks), fc.uint8Array()).map(([mark, rest]) => Buffer.from([...mark, ...rest])),
  );
  const codes = new Set();
  const property = fc.property(bytes, (content) => {
    writeFileSync(join(folder, 'fuzz.cfg'), content);
    const { sources, diagnostics } = resolveSources(nodeFiles, [join(folder, 'fuzz.cfg')]);
    expect(sources.length).toBeLessThanOrEqual(1);
    for (const diagnostic of diagnostics) {
      codes.add(diagnostic.code);
      if (diagnostic.span) expectWellPlaced(diagnostic);
    }
  });
  fc.assert(property, { seed, numRuns: 1000 });
  expect([...codes].sort()).toEqual(['input/not-text', 'input/unreadable']);
});
