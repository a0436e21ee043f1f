/** POSIX paths, for files that exist only in memory. */
import type { Paths } from '../files.js';

export const WORKING_FOLDER = '/project';

function isAbsolute(path: string): boolean {
  return path.startsWith('/');
}

/** Without `.` and empty steps, and with `..` only at the start of a relative path. */
function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '' || step === '.') continue;
    if (step !== '..') steps.push(step);
    else if (steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (!isAbsolute(path)) steps.push(step);
  }
  return steps;
}

function join(...parts: string[]): string {
  const path = parts.filter((part) => part !== '').join('/');
  return (isAbsolute(path) ? '/' : '') + stepsOf(path).join('/') || '.';
}

function resolve(...parts: string[]): string {
  return parts.reduce((from, part) => (isAbsolute(part) ? join(part) : join(from, part)), WORKING_FOLDER);
}

function relative(from: string, to: string): string {
  const [here, there] = [stepsOf(resolve(from)), stepsOf(resolve(to))];
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  return [...here.slice(shared).map(() => '..'), ...there.slice(shared)].join('/');
}

export const memoryPaths: Paths = {
  ...{ resolve, join, relative, isAbsolute },
  dirname: (path) => path.replace(/\/*[^/]*\/*$/, '') || (isAbsolute(path) ? '/' : '.'),
  basename: (path) => path.split('/').findLast((step) => step !== '') ?? '',
  separator: '/',
  toUrl: (path) => `file://${resolve(path).split('/').map(encodeURIComponent).join('/')}`,
};
