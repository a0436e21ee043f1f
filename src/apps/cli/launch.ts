/** Starts the command line's bundle from the bytecode that the build saved, if that was for this very Node. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import type * as commandLine from './main.js';

const BUNDLE = fileURLToPath(new URL('./cli.cjs', import.meta.url));
const BYTECODE = `${BUNDLE}.${process.version}-${process.platform}-${process.arch}.bytecode`;

type Wrapper = (module: { exports?: typeof commandLine }, require: NodeJS.Require, filename: string) => void;

/** With `save`, the bytecode of all that this run uses is kept for later runs. */
export function launch(argv: readonly string[], save = false): Promise<void> {
  const script = new Script(`(function (module, require, __filename) {${readFileSync(BUNDLE, 'utf8')}\n})`, {
    filename: BUNDLE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  if (save) process.on('exit', () => writeFileSync(BYTECODE, script.createCachedData()));
  const module: Parameters<Wrapper>[0] = {};
  (script.runInThisContext() as Wrapper)(module, createRequire(BUNDLE), BUNDLE);
  return module.exports!.main(argv);
}
