import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../../support/folder.js';

export const SERVER = fileURLToPath(new URL('../../../bin/totalf-server.js', import.meta.url));

export const NAT = 'nat : type.  %name nat N.\nz : nat.\ns : nat -> nat.\n';

export const PLUS = `plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

const STATUS = /%% (OK|ABORT) %%\n/;

/** A running server in a new folder that holds `files`. */
export async function startServer(files = {}, environment = {}) {
  const folder = folderWith(files);
  const child = spawn(process.execPath, [SERVER], { cwd: folder, env: { ...process.env, ...environment } });
  onTestFinished(() => void child.kill('SIGKILL'));
  let unread = '';
  let wake = () => {};
  const exited = new Promise((resolve) => child.on('close', resolve));
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      unread += text;
      wake();
    });
  }

  /** The output up to the end of the next match. */
  async function until(pattern) {
    for (;;) {
      const match = pattern.exec(unread);
      if (match) {
        const text = unread.slice(0, match.index + match[0].length);
        unread = unread.slice(text.length);
        return text;
      }
      const ended = await Promise.race([new Promise((resolve) => (wake = resolve)), exited.then(() => true)]);
      if (ended && !pattern.test(unread)) throw new Error(`the server ended after: ${unread}`);
    }
  }

  const send = (text) => child.stdin.write(`${text}\n`);
  const ask = (text, pattern = STATUS) => (send(text), until(pattern));

  /** What a command prints before its status line, which must be `status`. */
  const expecting = (status) => async (text) => {
    const reply = await ask(text);
    const line = `%% ${status} %%\n`;
    expect(reply.slice(-line.length), reply).toBe(line);
    return reply.slice(0, -line.length);
  };

  const interrupt = () => (child.kill('SIGINT'), until(STATUS));
  const greeting = await until(STATUS);
  return {
    folder,
    child,
    exited,
    greeting,
    send,
    ask,
    until,
    interrupt,
    ok: expecting('OK'),
    abort: expecting('ABORT'),
  };
}

/** A server that has loaded `text`. */
export async function serverWith(text, environment = {}) {
  const server = await startServer({ 'a.elf': text }, environment);
  for (const command of ['set chatter 0', 'loadFile a.elf', 'set chatter 3']) await server.ok(command);
  return server;
}
