/** Commands as data, from which come their parsing, their help and the types of their values. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { ExitStatus } from '../../output/report/outcome.js';

export interface Positional {
  readonly describe: string;
  /** `one` is required; `optional` and `many` (none or more) come last. */
  readonly count: 'one' | 'optional' | 'many';
}

export interface Option {
  /**
   * A `list` takes every word up to the next option; `strings` takes one each time that it is given.
   * A `number` is positive, and a `count` is also whole.
   */
  readonly type: 'flag' | 'string' | 'number' | 'count' | 'list' | 'strings';
  readonly describe: string;
  /** One letter, for `-x`. */
  readonly alias?: string;
  readonly choices?: readonly string[];
  readonly default?: string;
}

type PositionalValue<P extends Positional> = { one: string; optional: string | undefined; many: string[] }[P['count']];

type Text<O> = O extends { choices: readonly (infer Choice)[] } ? Choice : string;

type OptionValue<O extends Option> = {
  flag: boolean;
  list: string[];
  strings: string[];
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

export interface ListedCommand extends Command {
  /** Its heading in `--help`. */
  readonly group: string;
}

export function defineCommand<
  const Positionals extends Record<string, Positional>,
  const Options extends Record<string, Option>,
>(command: Command<Positionals, Options, Arguments<Positionals, Options>>): Command {
  return command as Command;
}

export function usageError(message: string, ...notes: string[]): Problem {
  return new Problem('usage/invalid', message, undefined, { notes });
}
