import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const LAUNCHER = fileURLToPath(new URL('../../bin/totalf.js', import.meta.url));

/** Starts the built program in `folder`. `finished` gives its exit status and what it printed. */
export function start(folder, args, environment = {}) {
  const env = { ...process.env, NO_COLOR: '', FORCE_COLOR: undefined, ...environment };
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  const finished = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...printed })));
  return { child, finished };
}

export function totalf(folder, ...args) {
  return start(folder, args).finished;
}

/** The JSON report, with the exit status. */
export async function reportOf(folder, ...args) {
  const { status, stdout } = await totalf(folder, ...args, '--format', 'json');
  return { status, ...JSON.parse(stdout) };
}
