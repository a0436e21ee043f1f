/** The program and arguments that run Node with `args`, under `ulimit -v kilobytes` if that is given. */
export function nodeUnder(kilobytes, args) {
  if (kilobytes === undefined) return [process.execPath, args];
  return ['sh', ['-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', process.execPath, ...args]];
}
