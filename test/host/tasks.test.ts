import { fileURLToPath } from 'node:url';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { nodeFiles } from '../../src/host/node/files.js';
import { Source } from '../../src/language/diagnostics/source.js';
import { Session } from '../../src/services/live/session.js';
import { SharedThread } from '../../src/services/live/shared-thread.js';
import { MOST_UNREAD_OUTPUT } from '../../src/services/tasks/protocol.js';
import { RunningTask, runTask } from '../../src/services/tasks/run-task.js';
import { serveTask } from '../../src/services/tasks/serve-task.js';
import { loadTask } from '../../src/services/tasks/table.js';
import { editing, NAT, PLUS } from '../support/editor.js';

/** The least that a host can offer: no files, no shared memory and no blocking. Its threads take turns in this one. */
const plainHost = {
  files: { ...nodeFiles, status: () => undefined, list: () => [], read: undefined },
  cores: 1,
  mostThreads: () => 1,
  heap: () => ({ used: 0, limit: Infinity }),
  startThread(_, listener) {
    let [hear, isStopped] = [undefined, false];
    const later = (receive) => (message) => {
      const copy = structuredClone(message);
      setTimeout(() => isStopped || receive(copy));
    };
    const thread = { status: [0, 0, 0], send: later((message) => hear(message)), stop: () => (isStopped = true) };
    const setStatus = later((status) => (thread.status = status));
    serveTask(plainHost, { send: later(listener.onMessage), setStatus, listen: (given) => (hear = given) }, loadTask);
    return thread;
  },
};

test('the services bundle for a browser', async () => {
  const entryPoints = [
    'tasks/table',
    'tasks/serve-task',
    'tasks/verification',
    'live/session',
    'live/shared-thread',
  ].map((name) => fileURLToPath(new URL(`../../src/services/${name}.ts`, import.meta.url)));
  const { outputFiles } = await build({ entryPoints, bundle: true, platform: 'browser', write: false, outdir: '.' });
  expect(outputFiles).toHaveLength(entryPoints.length);
});

test('a host with nothing but messages can certify', async () => {
  const request = { paths: ['a.elf'], texts: [{ path: 'a.elf', text: PLUS }], total: true };
  expect(await runTask('verify', request, { host: plainHost })).toMatchObject({
    diagnostics: [],
    result: { theorems: [{ name: 'plus', status: 'certified' }] },
  });
});

test('such a host can keep two developments checked in one thread', async () => {
  const thread = new SharedThread(plainHost);
  const [first, second] = [0, 1].map(() => new Session(thread, { unsafe: false, outputLimit: 100 }, () => {}));
  first.update([new Source('a.elf', 'one : type.')]);
  second.update([new Source('a.elf', 'two : type.')]);
  first.update([new Source('a.elf', 'three : type.')]);
  const symbols = await Promise.all([first, second].map((session) => session.ask('fileSymbols', 0, 0)));
  expect(symbols).toMatchObject([[{ name: 'three' }], [{ name: 'two' }]]);
  for (const session of [first, second]) session.close();
});

test('output that is not taken is not acknowledged, so that the task waits', async () => {
  const sent = [];
  let listener, release;
  const host = { startThread: (_, given) => ((listener = given), { send: (one) => sent.push(one.kind), stop() {} }) };
  new RunningTask('query', {}, { host, onOutput: () => new Promise((resolve) => (release = resolve)) }, () => {});
  listener.onMessage({ value: { kind: 'output', text: 'x'.repeat(MOST_UNREAD_OUTPUT) }, added: [] });
  await sleep(0);
  expect(sent).not.toContain('read');
  release();
  await sleep(0);
  expect(sent).toContain('read');
});

test('a query that loops in one development does not hold up another in the same thread', async () => {
  const { editor, file } = await editing(`${NAT}bad : no.`, { flags: ['--timeout', '1000'] });
  editor.open('loop.elf', 'loop : type. again : loop <- loop. %query 1 1 loop.');
  await editor.until(() => editor.latest('loop.elf')?.[0]?.message.includes('still running'));
  file.replace('bad : no.', 'good : nat.');
  await editor.until(() => editor.latest('main.elf')?.length === 0);
  expect(await file.hover('‸good')).toBe('good : nat.');
});
