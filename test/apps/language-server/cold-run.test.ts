import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { placeOf, Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { startEditor } from '../../support/editor.js';
import { editText, generator } from '../../support/random-edits.js';

const FOLDER = 'case-studies/type-safety';
const read = (name) => readFileSync(join(FOLDER, name), 'utf8');

test('after bursts of random edits to several open files, the editor shows what a cold run reports', async () => {
  const names = read('sources.cfg').trim().split('\n');
  const editor = await startEditor(Object.fromEntries(['sources.cfg', ...names].map((name) => [name, read(name)])));
  const open = new Map(['typing.elf', 'preservation.elf', 'progress.elf'].map((name) => [name, editor.open(name)]));
  const pick = generator(Number(process.env.SEED ?? 1));
  let compared = 0;
  for (let round = 0; round < 30; round++) {
    for (let edits = 1 + pick(4); edits > 0; edits--) {
      const [name, file] = [...open][pick(open.size)];
      file.replace(file.text(), pick(3) === 0 ? read(name) : editText(file.text(), pick));
      await sleep(pick(12));
    }
    const cold = new Development();
    for (const name of names) cold.load(new Source(join(editor.folder, name), open.get(name)?.text() ?? read(name)));
    const expected = names.flatMap((name) =>
      cold.diagnostics
        .map(({ span, message, notes = [] }) => ({ ...placeOf(span), message: [message, ...notes].join('\n') }))
        .filter(({ file }) => file === join(editor.folder, name)),
    );
    await editor.settled();
    const shown = names.flatMap((name) =>
      (editor.latest(name) ?? []).map(({ range: { start, end }, message }) => ({
        file: join(editor.folder, name),
        line: start.line + 1,
        column: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
        message,
      })),
    );
    expect(shown, `round ${round}`).toEqual(expected);
    compared += expected.length;
  }
  expect(compared).toBeGreaterThan(30);
});
