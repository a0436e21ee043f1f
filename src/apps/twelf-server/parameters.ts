/** The parameters of `set` and `get`. */
import { Refusal } from './terminal.js';

interface ValueType<Value> {
  /** As `help` shows it. */
  readonly name: string;
  readonly wanted: string;
  parse(word: string): Value | undefined;
}

const nat: ValueType<number> = {
  name: 'nat',
  wanted: 'a natural number',
  parse: (word) => (/^\d{1,15}$/.test(word) ? Number(word) : undefined),
};

const limit: ValueType<number> = {
  name: 'nat or *',
  wanted: 'a natural number or *',
  parse: (word) => (word === '*' ? Infinity : nat.parse(word)),
};

function oneOf<const Value extends string | boolean>(...values: Value[]): ValueType<Value> {
  return {
    name: values.join('|'),
    wanted: `one of ${values.join(', ')}`,
    parse: (word) => values.find((value) => String(value) === word),
  };
}

const bool = { ...oneOf<boolean>(true, false), name: 'bool' };

interface Parameter<Value> {
  readonly type: ValueType<Value>;
  readonly initial: Value;
  /** Undefined if it has none, and is kept only because clients set it. */
  readonly effect: string | undefined;
}

function parameter<Value>(type: ValueType<Value>, initial: NoInfer<Value>, effect?: string): Parameter<Value> {
  return { type, initial, effect };
}

const PARAMETERS = {
  chatter: parameter(nat, 3, 'How much a load prints, from 0 up'),
  doubleCheck: parameter(bool, false, 'Type-check each constant again after reconstruction'),
  unsafe: parameter(bool, false, 'Allow %trustme, %assert and %thaw'),
  autoFreeze: parameter(bool, true),
  'Print.implicit': parameter(bool, false, 'Show implicit arguments'),
  'Print.depth': parameter(limit, Infinity, 'Show deeper terms as %%'),
  'Print.length': parameter(limit, Infinity, 'Show further arguments as ...'),
  'Print.indent': parameter(nat, 3, 'The indentation of continued lines'),
  'Print.width': parameter(nat, 80, 'The width at which lines are broken'),
  'Trace.detail': parameter(nat, 1, 'What tracing shows: 0 nothing, 1 goals, 2 unification too'),
  'Compile.optimize': parameter(
    oneOf<'No' | 'LinearHeads' | 'Indexing' | boolean>('No', 'LinearHeads', 'Indexing', true, false),
    'LinearHeads',
    'No or false: try even the clauses that plainly clash',
  ),
  'Recon.trace': parameter(bool, false, 'Show the type of each part of a declaration'),
  'Recon.traceMode': parameter(
    oneOf('Progressive', 'Omniscient'),
    'Omniscient',
    'Show those types as they are found, or at the end',
  ),
  'Prover.strategy': parameter(oneOf('FRS', 'RFS'), 'FRS'),
  'Prover.maxSplit': parameter(nat, 2),
  'Prover.maxRecurse': parameter(nat, 10),
  'Table.strategy': parameter(oneOf('Variant', 'Subsumption'), 'Variant', 'Which tabled goals share answers'),
  'Table.strengthen': parameter(bool, false, 'Drop the assumptions that a tabled goal cannot use'),
};

type Name = keyof typeof PARAMETERS;

export type Parameters = { [Key in Name]: (typeof PARAMETERS)[Key]['initial'] };

export function initialParameters(): Parameters {
  return Object.fromEntries(Object.entries(PARAMETERS).map(([name, { initial }]) => [name, initial])) as Parameters;
}

function known(name: string | undefined): Name {
  if (name === undefined) throw new Refusal('Missing parameter');
  if (!Object.hasOwn(PARAMETERS, name)) throw new Refusal(`Unknown parameter \`${name}'`);
  return name as Name;
}

export function getParameter(parameters: Parameters, name: string | undefined): string {
  const value = parameters[known(name)];
  return value === Infinity ? '*' : String(value);
}

/** Returns whether the parameter has any effect. */
export function setParameter(parameters: Parameters, name: string | undefined, word: string | undefined): boolean {
  const key = known(name);
  const { type, effect } = PARAMETERS[key];
  if (word === undefined) throw new Refusal(`Missing value: ${key} takes ${type.wanted}`);
  const value = type.parse(word);
  if (value === undefined) throw new Refusal(`\`${word}' is not ${type.wanted}`);
  Object.assign(parameters, { [key]: value });
  return effect !== undefined;
}

export function describeParameters(): [usage: string, effect: string][] {
  return Object.entries(PARAMETERS).map(([name, { type, effect }]) => [
    `${name} <${type.name}>`,
    effect ?? 'No effect',
  ]);
}
