/** Commands as data. yargs and the quick parser both read these definitions. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { ExitStatus } from '../../output/report/outcome.js';

export interface Positional {
  readonly describe: string;
  /** `one` is required; `optional` and `many` (none or more) and `some` (one or more) come last. */
  readonly count: 'one' | 'optional' | 'many' | 'some';
}

export interface Option {
  /** A `list` takes every word up to the next option. A `number` is positive, and a `count` is also whole. */
  readonly type: 'flag' | 'string' | 'number' | 'count' | 'list';
  readonly describe: string;
  readonly choices?: readonly string[];
  readonly default?: string;
}

type PositionalValue<P extends Positional> = {
  one: string;
  optional: string | undefined;
  many: string[];
  some: string[];
}[P['count']];

type Text<O> = O extends { choices: readonly (infer Choice)[] } ? Choice : string;

type OptionValue<O extends Option> = {
  flag: boolean;
  list: string[];
  number: number | undefined;
  count: number | undefined;
  string: Text<O> | (O extends { default: string } ? never : undefined);
}[O['type']];

export type OptionValues<Options extends Record<string, Option>> = {
  readonly [Name in keyof Options]: OptionValue<Options[Name]>;
};

type Arguments<Positionals extends Record<string, Positional>, Options extends Record<string, Option>> = {
  readonly [Name in keyof Positionals]: PositionalValue<Positionals[Name]>;
} & OptionValues<Options>;

export interface Command<
  Positionals extends Record<string, Positional> = Record<string, Positional>,
  Options extends Record<string, Option> = Record<string, Option>,
  Values = Readonly<Record<string, unknown>>,
> {
  readonly name: string;
  readonly describe: string;
  readonly positionals: Positionals;
  readonly options: Options;
  /** A thrown `Problem` is reported as a diagnostic. */
  run(values: Values): Promise<ExitStatus>;
}

export function defineCommand<
  const Positionals extends Record<string, Positional>,
  const Options extends Record<string, Option>,
>(command: Command<Positionals, Options, Arguments<Positionals, Options>>): Command {
  return command as Command;
}

/** A command line, split but not yet checked. */
export interface Invocation {
  readonly command: Command;
  readonly words: readonly string[];
  readonly options: Readonly<Record<string, string | boolean | readonly string[] | undefined>>;
}

export function usageError(message: string, ...notes: string[]): Problem {
  return new Problem('usage/invalid', message, undefined, { notes });
}

/** Checks and converts an invocation's words and options. */
export function valuesOf({ command, words, options }: Invocation): Record<string, unknown> {
  const help = `\`totalf ${command.name} --help\` lists the arguments and options.`;
  const values: Record<string, unknown> = {};
  const rest = [...words];
  for (const [name, { count }] of Object.entries(command.positionals)) {
    if (rest.length === 0 && (count === 'one' || count === 'some')) throw usageError(`missing <${name}>`, help);
    values[name] = count === 'many' || count === 'some' ? rest.splice(0) : rest.shift();
  }
  if (rest.length > 0) throw usageError(`unexpected argument \`${rest[0]}\``, help);
  for (const [name, option] of Object.entries(command.options)) values[name] = optionValue(name, option, options[name]);
  return values;
}

function optionValue(name: string, option: Option, given: Invocation['options'][string]): unknown {
  if (option.type === 'flag') return given === true;
  if (option.type === 'list') return given ?? [];
  if (typeof given !== 'string') return option.default;
  const refuse = (wanted: string): Problem => usageError(`--${name} takes ${wanted}, not \`${given}\``);
  if (option.type === 'string') {
    if (option.choices?.includes(given) === false) throw refuse(`one of ${option.choices.join(', ')}`);
    if (given === '') throw usageError(`--${name} needs a value`);
    return given;
  }
  const number = Number(given);
  if (!(number > 0 && Number.isFinite(number))) throw refuse('a positive number');
  if (option.type === 'count' && !Number.isInteger(number)) throw refuse('a whole number');
  return number;
}
