// The certificate as it is stored, and the check of its shape. docs/certificates.md explains each field.
import { Failure } from './failure.js';

export const FORMAT = 'totalf-certificate';
export const VERSION = 1;

export interface Certificate {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
  /** Each is a tag, then an index for constants and bound variables, then the positions of earlier terms. */
  readonly terms: readonly (readonly number[])[];
  readonly constants: readonly Constant[];
  readonly blocks: readonly BlockDeclaration[];
  /** Pairs of families, the first subordinate to the second, beyond those that the terms imply. */
  readonly subordination: readonly (readonly number[])[];
  /** Mutual theorems. Theorems are numbered across the groups. */
  readonly groups: readonly (readonly Theorem[])[];
}

interface Binders {
  /** Names for the outer binders, with spaces between. Only printing reads them. */
  readonly variables?: string;
}

export interface Constant extends Binders {
  readonly name: string;
  readonly type: number;
  /** The family has inhabitants that the signature does not list, so it is never split. */
  readonly open?: true;
  /** Only printing reads these. */
  readonly implicit?: number;
  readonly fixity?: string;
  readonly precedence?: number;
}

export interface BlockDeclaration extends Binders {
  readonly name: string;
  readonly some: readonly number[];
  readonly entries: readonly number[];
}

/** An argument's position, or a tuple. */
export type Order = number | { readonly tuple: 'lexicographic' | 'simultaneous'; readonly parts: readonly Order[] };

export interface Reduction {
  readonly left: Order;
  readonly relation: '<' | '<=' | '=';
  readonly right: Order;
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

export interface Assumption {
  readonly by: 'assumption';
  readonly reason: string;
}

export interface Proof {
  readonly by: 'cases';
  readonly measure: Order;
  readonly subproofs: readonly SubProof[];
  readonly tree: Tree;
}

export interface SubProof extends Binders {
  /** Its some-variables and entries are the first slots, and are free in `type` and `witness`. */
  readonly block?: number;
  /** `{slots} family arguments` */
  readonly type: number;
  readonly witness: number;
  readonly calls: readonly Call[];
}

export interface Call {
  /** The slot for the derivation that the call returns. */
  readonly slot: number;
  readonly theorem: number;
  readonly tree: Tree;
}

export type Head =
  | { readonly kind: 'constant' | 'local'; readonly index: number }
  | { readonly kind: 'entry'; readonly block: number; readonly index: number };

export interface Branch {
  readonly head: Head;
  readonly tree: Tree;
}

export interface Split {
  readonly rule: 'split';
  readonly variable: number;
  readonly branches: readonly Branch[];
}

export interface Unique {
  readonly rule: 'unique';
  readonly theorem: number;
  readonly left: number;
  readonly right: number;
  readonly tree?: Tree;
}

export interface Jump {
  readonly rule: 'jump';
  readonly subproof: number;
  readonly blockVariable?: number;
}

export type Leaf = Jump | { readonly rule: 'continue' | 'equal' };
export type Tree = Split | Unique | Leaf;

/** Undefined when the value has the shape; otherwise the path to the fault, and what belongs there. */
type Shape = (value: unknown) => string | undefined;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const natural: Shape = (value) =>
  typeof value === 'number' && (value | 0) === value && value >= 0 ? undefined : ' should be a natural number';
const text: Shape = (value) => (typeof value === 'string' ? undefined : ' should be a string');

function optional(shape: Shape): Shape {
  return (value) => (value === undefined ? undefined : shape(value));
}

function among(...choices: unknown[]): Shape {
  return (value) => (choices.includes(value) ? undefined : ` should be ${choices.join(' or ')}`);
}

function list(shape: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return ' should be a list';
    for (let index = 0; index < value.length; index++) {
      const fault = shape(value[index]);
      if (fault) return `[${index}]${fault}`;
    }
    return undefined;
  };
}

function record(shapes: Record<string, Shape>): Shape {
  const fields = Object.entries(shapes).map(([name, shape]) => ({ name, shape }));
  return (value) => {
    if (!isRecord(value)) return ' should be an object';
    for (const { name, shape } of fields) {
      const fault = shape(value[name]);
      if (fault) return `.${name}${fault}`;
    }
    return undefined;
  };
}

function variant(key: string, shapes: Record<string, Shape>): Shape {
  const tagged = record({ [key]: among(...Object.keys(shapes)) });
  return (value) => tagged(value) ?? shapes[(value as Record<string, string>)[key]](value);
}

const naturals = list(natural);
const variables = optional(text);

const order: Shape = (value) => (isRecord(value) ? tuple(value) : natural(value));
const tuple = record({ tuple: among('lexicographic', 'simultaneous'), parts: list(order) });

const head = variant('kind', {
  constant: record({ index: natural }),
  local: record({ index: natural }),
  entry: record({ block: natural, index: natural }),
});

const tree: Shape = (value) => rule(value);
const rule = variant('rule', {
  split: record({ variable: natural, branches: list(record({ head, tree })) }),
  unique: record({ theorem: natural, left: natural, right: natural, tree: optional(tree) }),
  jump: record({ subproof: natural, blockVariable: optional(natural) }),
  continue: record({}),
  equal: record({}),
});

const calls = list(record({ slot: natural, theorem: natural, tree }));
const subproof = record({ block: optional(natural), type: natural, witness: natural, calls, variables });

const theorem = record({
  claim: among('total', 'unique'),
  family: natural,
  modes: text,
  world: naturals,
  reductions: list(record({ left: order, relation: among('<', '<=', '='), right: order })),
  proof: variant('by', {
    assumption: record({ reason: text }),
    cases: record({ measure: order, subproofs: list(subproof), tree }),
  }),
});

const constant = record({
  name: text,
  type: natural,
  open: optional(among(true)),
  implicit: optional(natural),
  fixity: optional(text),
  precedence: optional(natural),
  variables,
});

const certificate = record({
  terms: list(naturals),
  constants: list(constant),
  blocks: list(record({ name: text, some: naturals, entries: naturals, variables })),
  subordination: list(naturals),
  groups: list(list(theorem)),
});

export function validate(value: unknown): Certificate {
  if (!isRecord(value) || value.format !== FORMAT) throw new Failure('malformed', 'this is not a totalf certificate');
  if (value.version !== VERSION) {
    const found = typeof value.version === 'number' ? `version ${value.version}` : 'no version';
    throw new Failure('malformed', `the certificate has ${found}, and this kernel reads only version ${VERSION}`);
  }
  const fault = certificate(value);
  if (fault) throw new Failure('malformed', `certificate${fault}`);
  return value as unknown as Certificate;
}
