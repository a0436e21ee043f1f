/**
 * Reads a command line with yargs, and fails closed: each word ends in a value of the command, or is refused.
 * yargs' own commands, positionals and help would drop words (`-`, `help`, `--paths`), so they only lay out a command's help.
 */
import { createRequire } from 'node:module';
import type { Argv } from 'yargs';
import type { Parser } from 'yargs/helpers';
import { suggestionsFor } from '../../language/diagnostics/spelling.js';
import { VERSION } from '../../version.js';
import { type Command, type ListedCommand, type Option, usageError } from './command.js';
import { overviewOf } from './overview.js';
import { isPath } from './paths.js';

/** Loaded when first needed. The ES module build of yargs 17 wraps its help in the middle of words. */
function loadYargs(): (() => Argv) & { Parser: typeof Parser } {
  return createRequire(import.meta.url)('yargs/yargs') as ReturnType<typeof loadYargs>;
}

/** What strict yargs lets by: its reserved keys, and a quoted word after `=`, which loses its quotes. */
const MISREAD = /^-+(?:[_$]|--=|get-yargs-completions|\w+=(['"]).*\1$)/s;
const BRACKETS = { one: '<_>', optional: '[_]', many: '[_..]' };

function usageOf({ name, positionals }: Command): string {
  return [name, ...Object.entries(positionals).map(([key, { count }]) => BRACKETS[count].replace('_', key))].join(' ');
}

function parserFor({ options }: Command): Argv {
  const yargs = loadYargs();
  const parser = yargs().scriptName('totalf').locale('en').help(false).version(false).strictOptions();
  parser.parserConfiguration({
    'boolean-negation': false,
    'camel-case-expansion': false,
    'dot-notation': false,
    'parse-positional-numbers': false,
  });
  for (const [name, { type, ...rest }] of Object.entries(options)) {
    if (type === 'flag') parser.option(name, { ...rest, type: 'boolean', nargs: 0 });
    else parser.option(name, { ...rest, type: 'string', requiresArg: true, ...(type === 'list' && { array: true }) });
  }
  return parser.wrap(Math.min(process.stdout.columns || 100, 120));
}

function helpFor(command: Command): Promise<string> {
  const words = Object.entries(command.positionals).map(([name, { describe }]) => `${name}: ${describe}`);
  const usage = [`totalf ${usageOf(command)}`, command.describe, ...words];
  return parserFor(command).usage(usage.join('\n\n')).getHelp();
}

/** Of a repeated setting the last counts, but no file that was named goes unused. */
function valueOf(name: string, { type, choices }: Option, given: string[]): unknown {
  if (type === 'flag') return given.length > 0;
  if (given.includes('')) throw usageError(`--${name} needs a value`);
  if (type === 'list' || type === 'strings') return given;
  if (type === 'string' && !choices && new Set(given).size > 1) throw usageError(`--${name} is given more than once`);
  if (type === 'string' || given.length === 0) return given.at(-1);
  const isValid = type === 'count' ? Number.isInteger : Number.isFinite;
  const wrong = given.find((word) => !(Number(word) > 0 && isValid(Number(word))));
  if (wrong === undefined) return Number(given.at(-1));
  throw usageError(`--${name} takes a positive ${type === 'count' ? 'whole ' : ''}number, not \`${wrong}\``);
}

function valuesOf(command: Command, args: readonly string[]): Record<string, unknown> {
  const refuse = (message: string): never => {
    const sentence = message.replace(/\s*\n\s*/g, ' ').replace(/^./, (first) => first.toLowerCase());
    throw usageError(sentence, `\`totalf ${command.name} --help\` lists the arguments and options.`);
  };
  for (const word of args.slice(0, [...args, '--'].indexOf('--'))) {
    if (/^(?:-h|--help|--version)$/.test(word)) refuse(`\`${word}\` goes with no other argument`);
    if (MISREAD.test(word)) refuse(`unknown argument: ${word}`);
  }
  const parsed = parserFor(command).fail(refuse).parseSync(args);
  const words = parsed._.map(String);
  const values: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(command.options)) {
    const given = [parsed[name] ?? []].flat().map(String);
    // With no other path, the last word of a list is one, unless it is the option's only word.
    const before = args[args.lastIndexOf(given.at(-1) ?? '') - 1];
    if (option.type === 'list' && words.length === 0 && before && before !== `--${name}` && isPath(given.at(-1)!))
      words.push(given.pop()!);
    values[name] = valueOf(name, option, given);
  }
  for (const [name, { count }] of Object.entries(command.positionals)) {
    if (count === 'one' && words.length === 0) refuse(`missing <${name}>`);
    values[name] = count === 'many' ? words.splice(0) : words.shift();
  }
  return words.length === 0 ? values : refuse(`unexpected argument \`${words[0]}\``);
}

/** A command with its values, or the text to print. Help and the version are given only if nothing else was asked. */
export async function parse(
  commands: readonly ListedCommand[],
  argv: readonly string[],
): Promise<{ command: Command; values: Record<string, unknown> } | string> {
  const [name, ...args] = argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv;
  const command = commands.find((known) => known.name === name);
  const [only, ...others] = command ? args : [name, ...args];
  if (others.length === 0 && (only === '--help' || only === '-h'))
    return command ? helpFor(command) : overviewOf(commands);
  if (others.length === 0 && only === '--version') return VERSION;
  if (command) return { command, values: valuesOf(command, args) };
  const similar = suggestionsFor(
    name ?? '',
    commands.map((known) => known.name),
  );
  const message = name === undefined || name.startsWith('-') ? 'name a command first' : `there is no command ${name}`;
  throw usageError(message, ...similar, '`totalf --help` lists the commands.');
}

/** The value of `--format`, however wrong the rest of the command line is. */
export function formatIn(argv: readonly string[]): unknown {
  return [loadYargs().Parser([...argv], { string: ['format'], configuration: { 'dot-notation': false } }).format]
    .flat()
    .at(-1);
}
