// The certificate, and how it is built from parsed JSON. docs/certificates.md explains each field.
import { Failure, quote } from './failure.js';

export const FORMAT = 'totalf-certificate';
/** The version that totalf writes. Version 1 is still read. */
export const VERSION = 2;

export interface Certificate {
  readonly format: typeof FORMAT;
  readonly version: 1 | typeof VERSION;
  /** Each is a tag, then an index for constants and bound variables, then the positions of earlier terms. */
  readonly terms: readonly (readonly number[])[];
  readonly constants: readonly Constant[];
  readonly blocks: readonly BlockDeclaration[];
  /** Pairs of families, the first subordinate to the second, beyond those that the terms imply. */
  readonly subordination: readonly (readonly number[])[];
  /** Mutual theorems. Theorems are numbered across the groups. */
  readonly groups: readonly (readonly Theorem[])[];
  readonly refutation?: Refutation;
}

/** A totality statement, with inputs at which it is false. */
export interface Refutation extends Pick<Theorem, 'family' | 'modes' | 'world'> {
  readonly lacks: 'outputs' | 'derivation';
  /** The entries of the context's instances are the constants from this one on. */
  readonly firstParameter: number;
  readonly context: readonly { readonly block: number; readonly some: Positions }[];
  readonly inputs: Positions;
  /** `witness` makes an input of `theorem` from the outputs, and that gives a term of an empty family. */
  readonly theorem: number;
  readonly witness: number;
}

/** Names for the outer binders, with spaces between. Only printing reads them. */
type Binders = Readonly<{ variables?: string }>;
type Positions = readonly number[];

export interface Constant extends Binders {
  readonly name: string;
  readonly type: number;
  /** The family has inhabitants that the signature does not list, so it is never split. */
  readonly open?: true;
  /** The family's terms may be circular. */
  readonly cotype?: true;
  /** Makes it a recursion constant, which stands for the unfolding of this term. */
  readonly body?: number;
  /** Only printing reads these. */
  readonly implicit?: number;
  readonly fixity?: string;
  readonly precedence?: number;
}

export type BlockDeclaration = Binders & Readonly<{ name: string; some: Positions; entries: Positions }>;

/** An argument's position, or a tuple. */
export type Order = number | Tuple;
export type Tuple = Readonly<{ tuple: 'lexicographic' | 'simultaneous'; parts: readonly Order[] }>;

export interface Reduction {
  readonly left: Order;
  readonly relation: '<' | '<=' | '=';
  readonly right: Order;
  /** `<` and `<=` are those of the wider order, in which a function is no smaller than its instances. */
  readonly upToInstances?: true;
}

export interface Theorem {
  readonly claim: 'total' | 'unique';
  readonly family: number;
  /** One character for each argument: `+` an input, `1` a unique output, `-` any other. */
  readonly modes: string;
  readonly world: readonly number[];
  readonly reductions: readonly Reduction[];
  readonly proof: Proof | Assumption;
}

export type Assumption = Readonly<{ by: 'assumption'; reason: string }>;
export type Proof = Readonly<{ by: 'cases'; measure: Order; subproofs: readonly SubProof[]; tree: Tree }>;

export interface SubProof extends Binders {
  /** Its some-variables and entries are the first slots, and are free in `type` and `witness`. */
  readonly block?: number;
  /** `{slots} family arguments` */
  readonly type: number;
  readonly witness: number;
  readonly calls: readonly Call[];
}

/** `slot` is for the derivation that the call returns. */
export type Call = Readonly<{ slot: number; theorem: number; tree: Tree }>;

export type Head =
  | { readonly kind: 'constant' | 'local'; readonly index: number }
  | { readonly kind: 'entry'; readonly block: number; readonly index: number };

export type Branch = Readonly<{ head: Head; tree: Tree }>;
export type Split = Readonly<{ rule: 'split'; variable: number; branches: readonly Branch[] }>;
export type Unique = Readonly<{ rule: 'unique'; theorem: number; left: number; right: number; tree?: Tree }>;
export type Jump = Readonly<{ rule: 'jump'; subproof: number; blockVariable?: number }>;

export type Leaf = Jump | { readonly rule: 'continue' | 'equal' };
export type Tree = Split | Unique | Leaf;

/** Builds the kernel's own value from one of the file's. No object or list of the file's gets past a reader. */
type Reader<Value> = (value: unknown, version: number) => Value;

function refuse(wanted: string): never {
  throw new Failure('malformed', ` should be ${wanted}`);
}

/** Reads a part of a value. A fault gets the part's place put before it. */
function part<Value>(place: string | number, read: Reader<Value>, value: unknown, version: number): Value {
  try {
    return read(value, version);
  } catch (error) {
    if (error instanceof Failure) error.message = (typeof place === 'number' ? `[${place}]` : place) + error.message;
    throw error;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const natural: Reader<number> = (value) =>
  typeof value === 'number' && (value | 0) === value && value >= 0 ? value | 0 : refuse('a natural number');
const text: Reader<string> = (value) => (typeof value === 'string' ? value : refuse('a string'));

function optional<Value>(read: Reader<Value>): Reader<Value | undefined> {
  return (value, version) => (value === undefined ? undefined : read(value, version));
}

/** An optional field that version 1 does not have. There it is ignored, like any unknown field. */
export function sinceVersion2<Value>(read: Reader<Value>): Reader<Value | undefined> {
  return (value, version) => (version < 2 || value === undefined ? undefined : read(value, version));
}

function among<const Choice>(...choices: Choice[]): Reader<Choice> {
  return (value) => choices[choices.indexOf(value as Choice)] ?? refuse(choices.join(' or '));
}

function list<Item>(read: Reader<Item>): Reader<readonly Item[]> {
  return (value, version) =>
    Array.isArray(value) ? value.map((item, at) => part(at, read, item, version)) : refuse('a list');
}

function record<Fields>(readers: { [Name in keyof Fields]-?: Reader<Fields[Name]> }): Reader<Fields> {
  const fields = Object.entries<Reader<unknown>>(readers).map(([name, read]) => ({ name, place: `.${name}`, read }));
  return (value, version) => {
    if (!isRecord(value)) refuse('an object');
    const built: Record<string, unknown> = {};
    for (const { name, place, read } of fields) built[name] = part(place, read, value[name], version);
    const unknown = version < 2 ? undefined : Object.keys(value).find((name) => !Object.hasOwn(built, name));
    if (unknown !== undefined) throw new Failure('malformed', ` has the unknown field ${quote(unknown)}`);
    return built as Fields;
  };
}

/** The field `key` says which of `readers` applies. */
function variant<Value>(key: string, readers: Record<string, Reader<Value>>): Reader<Value> {
  const [place, tag] = [`.${key}`, among(...Object.keys(readers))];
  return (value, version) =>
    isRecord(value) ? readers[part(place, tag, value[key], version)](value, version) : refuse('an object');
}

const naturals = list(natural);
const variables = optional(text);

const order: Reader<Order> = (value, version) => (isRecord(value) ? tuple : natural)(value, version);
const tuple = record<Tuple>({ tuple: among('lexicographic', 'simultaneous'), parts: list(order) });

const head = variant<Head>('kind', {
  constant: record({ kind: among('constant'), index: natural }),
  local: record({ kind: among('local'), index: natural }),
  entry: record({ kind: among('entry'), block: natural, index: natural }),
});

const tree: Reader<Tree> = (value, version) => rule(value, version);
const rule = variant<Tree>('rule', {
  split: record<Split>({ rule: among('split'), variable: natural, branches: list(record<Branch>({ head, tree })) }),
  unique: record<Unique>({
    rule: among('unique'),
    theorem: natural,
    left: natural,
    right: natural,
    tree: optional(tree),
  }),
  jump: record<Jump>({ rule: among('jump'), subproof: natural, blockVariable: optional(natural) }),
  continue: record({ rule: among('continue') }),
  equal: record({ rule: among('equal') }),
});

const calls = list(record<Call>({ slot: natural, theorem: natural, tree }));
const subproof = record<SubProof>({ block: optional(natural), type: natural, witness: natural, calls, variables });

const [relation, upToInstances] = [among('<', '<=', '='), sinceVersion2(among(true))];
const theorem = record<Theorem>({
  claim: among('total', 'unique'),
  family: natural,
  modes: text,
  world: naturals,
  reductions: list(record<Reduction>({ left: order, relation, right: order, upToInstances })),
  proof: variant<Proof | Assumption>('by', {
    assumption: record<Assumption>({ by: among('assumption'), reason: text }),
    cases: record<Proof>({ by: among('cases'), measure: order, subproofs: list(subproof), tree }),
  }),
});

const constant = record<Constant>({
  name: text,
  type: natural,
  open: optional(among(true)),
  cotype: sinceVersion2(among(true)),
  body: sinceVersion2(natural),
  implicit: optional(natural),
  fixity: optional(text),
  precedence: optional(natural),
  variables,
});

const refutation = record<Refutation>({
  family: natural,
  modes: text,
  world: naturals,
  lacks: among('outputs', 'derivation'),
  firstParameter: natural,
  context: list(record({ block: natural, some: naturals })),
  inputs: naturals,
  theorem: natural,
  witness: natural,
});

const certificate = record<Certificate>({
  format: among(FORMAT),
  version: among(1, VERSION),
  terms: list(naturals),
  constants: list(constant),
  blocks: list(record<BlockDeclaration>({ name: text, some: naturals, entries: naturals, variables })),
  subordination: list(naturals),
  groups: list(list(theorem)),
  refutation: sinceVersion2(refutation),
});

/** A certificate that shares nothing with `value`, and has only the fields of the format. */
export function validate(value: unknown): Certificate {
  if (!isRecord(value) || value.format !== FORMAT) throw new Failure('malformed', 'this is not a totalf certificate');
  if (value.version !== 1 && value.version !== VERSION) {
    const found = typeof value.version === 'number' ? `version ${value.version}` : 'no version';
    const message = `the certificate has ${found}, and this kernel reads only versions 1 and ${VERSION}`;
    throw new Failure('malformed', message);
  }
  return part('certificate', certificate, value, value.version);
}
