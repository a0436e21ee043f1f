/** Splits an ordinary command line without yargs, which takes as long to load as Node takes to start. */
import { parseArgs } from 'node:util';
import type { Command, Invocation } from './command.js';

/** Undefined when yargs is needed: for help, a list, or anything that is not plainly right. */
export function quickParse(commands: readonly Command[], argv: readonly string[]): Invocation | undefined {
  const command = commands.find(({ name }) => name === argv[0]);
  if (command === undefined) return undefined;
  const options = Object.fromEntries(
    Object.entries(command.options)
      .filter(([, { type }]) => type !== 'list')
      .map(([name, { type }]) => [name, { type: type === 'flag' ? 'boolean' : 'string' } as const]),
  );
  try {
    const { values, positionals } = parseArgs({ args: argv.slice(1), options, allowPositionals: true, strict: true });
    return { command, words: positionals, options: values };
  } catch {
    return undefined;
  }
}
