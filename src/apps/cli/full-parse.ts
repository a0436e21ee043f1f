/** The command line as yargs reads it, with help and suggestions. */
import { createRequire } from 'node:module';
import type { Argv } from 'yargs';
import { VERSION } from '../../version.js';
import { type Command, type Invocation, type Positional, usageError } from './command.js';

// The ES module build of yargs 17 wraps its help in the middle of words.
const yargs = createRequire(import.meta.url)('yargs/yargs') as () => Argv;

const USAGE: Readonly<Record<Positional['count'], (name: string) => string>> = {
  one: (name) => `<${name}>`,
  optional: (name) => `[${name}]`,
  many: (name) => `[${name}..]`,
  some: (name) => `<${name}..>`,
};

function describeArguments(parser: Argv, command: Command): void {
  for (const [name, { describe }] of Object.entries(command.positionals)) {
    parser.positional(name, { describe, type: 'string', defaultDescription: 'none' });
  }
  for (const [name, { type, ...rest }] of Object.entries(command.options)) {
    const last = (given: string | string[]): string | undefined => [given].flat().at(-1);
    if (type === 'flag') parser.option(name, { ...rest, type: 'boolean' });
    else if (type === 'list') parser.option(name, { ...rest, type: 'string', array: true, requiresArg: true });
    else parser.option(name, { ...rest, type: 'string', requiresArg: true, coerce: last });
  }
}

/** Returns the text to print for `--help` and `--version`. Throws a problem for wrong usage. */
export function fullParse(commands: readonly Command[], argv: readonly string[], columns = 100): Invocation | string {
  let result: Invocation | string = '';
  const parser = yargs()
    .scriptName('totalf')
    .usage('Checks Twelf developments, and certifies their totality proofs.\n\nUsage: totalf <command> [options]')
    .epilogue('Exit status: 0 verified; 1 rejected; 2 wrong usage or unreadable input; 3 no verdict.')
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'populate--': true,
    })
    .locale('en')
    .version(VERSION)
    .alias('h', 'help')
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .wrap(Math.min(columns, 120))
    .fail((message) => {
      const known = commands.some(({ name }) => name === argv[0]);
      const help = known
        ? `\`totalf ${argv[0]} --help\` lists the arguments and options.`
        : '`totalf --help` lists the commands.';
      throw usageError(
        message.replace(/\s*\n\s*/g, ' ').replace(/^./, (first) => first.toLowerCase()),
        help,
      );
    });
  for (const command of commands) {
    const usage = Object.entries(command.positionals).map(([name, { count }]) => USAGE[count](name));
    parser.command(
      [command.name, ...usage].join(' '),
      command.describe,
      (builder) => describeArguments(builder, command),
      (parsed) => {
        const words = [...Object.keys(command.positionals), '--'].flatMap((name) => parsed[name] ?? []) as string[];
        result = { command, words, options: parsed as Invocation['options'] };
      },
    );
  }
  void parser.parse(argv, {}, (_error, _parsed, output) => {
    if (output !== '') result = `${output}\n`;
  });
  return result;
}
