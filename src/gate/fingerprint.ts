/** What a theorem says, as digests that ignore layout, the names of variables, and its proof. */
import { createHash } from 'node:crypto';
import type { Block, Constant, Scheme } from '../lf/constant.js';
import { Tag, type Term } from '../lf/term.js';

/** A theorem without its proof. */
export interface Claim {
  readonly family: Constant;
  /** Its modes and the order facts that it promises, by argument position. */
  readonly contract: string;
  readonly blocks: readonly Block[];
}

/** A declaration that some claim depends on. */
export interface DeclarationPrint {
  readonly constant: Constant;
  readonly name: string;
  /** The family that it is a constructor of. */
  readonly family: string | undefined;
  readonly digest: string;
}

export interface Fingerprint {
  /** Covers all the rest. */
  readonly digest: string;
  readonly statement: string;
  readonly worlds: string;
  readonly declarations: readonly DeclarationPrint[];
  /** The families whose constructors are all among `declarations`. */
  readonly closedFamilies: ReadonlySet<string>;
}

const LONGEST_UNHASHED = 200;

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function termsOf({ binders, target, value }: Scheme & { readonly value?: Term }): Term[] {
  return [...binders.map(({ type }) => type), target, ...(value ? [value] : [])];
}

function constantsIn(terms: readonly Term[]): Set<Constant> {
  const constants = new Set<Constant>();
  const seen = new Set(terms);
  for (const term of seen) {
    if (term.tag === Tag.Constant) constants.add(term.head);
    for (const part of term.args) seen.add(part);
  }
  return constants;
}

interface Reach {
  /** The constants whose declarations the claim depends on. */
  readonly declared: ReadonlySet<Constant>;
  readonly closed: ReadonlySet<Constant>;
}

/**
 * A family that the statement ranges over counts with all its constructors. One that only heads a block's entry
 * counts without them: it may be a lemma, whose clauses are proof.
 */
function reachOf({ family, blocks }: Claim, mentions: (constant: Constant) => ReadonlySet<Constant>): Reach {
  const types = (select: (block: Block) => Block['binders']): Term[] => blocks.flatMap(select).map(({ type }) => type);
  const inEntries = [...constantsIn(types(({ binders, some }) => binders.slice(some)))];
  const deep = new Set([
    ...mentions(family),
    ...constantsIn(types(({ binders, some }) => binders.slice(0, some))),
    ...inEntries.flatMap((constant) => (constant.isFamily ? [...mentions(constant)] : [constant])),
  ]);
  for (const constant of deep) {
    for (const other of mentions(constant)) deep.add(other);
    for (const constructor of constant.constructors) deep.add(constructor);
  }
  const declared = new Set([...deep, ...inEntries.filter((constant) => constant !== family)]);
  return { declared, closed: new Set([...deep].filter(({ isFamily }) => isFamily)) };
}

/** Shadowing lets constants share a name. The first that a term mentions keeps it, and later ones are numbered. */
function labelsFor(all: ReadonlySet<Constant>, mentioned: ReadonlySet<Constant>): Map<Constant, string> {
  const byName = new Map<string, Constant[]>();
  for (const constant of [...all].sort((left, right) => left.id - right.id)) {
    if (!byName.has(constant.name)) byName.set(constant.name, []);
    byName.get(constant.name)?.push(constant);
  }
  const labels = new Map<Constant, string>();
  for (const [name, namesakes] of byName) {
    const numbers = new Map(namesakes.filter((one) => mentioned.has(one)).map((one, index) => [one, index + 1]));
    for (const one of numbers.size > 0 ? namesakes : []) {
      if (numbers.get(one) !== 1) labels.set(one, `${name} (${numbers.get(one) ?? 'another'})`);
    }
  }
  return labels;
}

function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** The claims are taken together, so that a declaration has one name in all their fingerprints. */
export function fingerprints(claims: readonly Claim[]): Fingerprint[] {
  const mentions = memoised((constant: Constant) => constantsIn(termsOf(constant)));
  const reaches = claims.map((claim) => reachOf(claim, mentions));
  const all = new Set([...claims.map(({ family }) => family), ...reaches.flatMap(({ declared }) => [...declared])]);
  const inBlocks = constantsIn(
    claims.flatMap(({ blocks }) => blocks.flatMap(({ binders }) => binders.map(({ type }) => type))),
  );
  const labels = labelsFor(all, new Set([...inBlocks, ...[...all].flatMap((constant) => [...mentions(constant)])]));
  const label = (constant: Constant): string => labels.get(constant) ?? constant.name;

  // The tags are spelt out, so that the digests outlive a change to the term representation.
  const spell: (term: Term) => string = memoised((term: Term) => {
    const text = `(${[spellHead(term, label), ...term.args.map(spell)].join(' ')})`;
    return text.length > LONGEST_UNHASHED ? hash(text) : text;
  });
  const spellAll = (terms: readonly Term[]): string => terms.map(spell).join(' ');

  const print = memoised((constant: Constant): DeclarationPrint => ({
    constant,
    name: label(constant),
    family: constant.isFamily || constant.value ? undefined : label(constant.family),
    digest: hash(`${constant.binders.length} ${spellAll(termsOf(constant))}`),
  }));
  const spellBlock = ({ some, binders }: Block): string => `${some} ${spellAll(binders.map(({ type }) => type))}`;

  return claims.map(({ family, contract, blocks }, index) => {
    const statement = hash(`${contract}\n${spellAll(termsOf(family))}`);
    const worlds = hash([...new Set(blocks.map(spellBlock))].sort().join('\n'));
    const declarations = [...reaches[index].declared].map(print);
    const lines = declarations.map(({ name, digest }) => `${name} ${digest}`).sort();
    const digest = hash([statement, worlds, ...lines].join('\n'));
    return { digest, statement, worlds, declarations, closedFamilies: new Set([...reaches[index].closed].map(label)) };
  });
}

function spellHead(term: Term, label: (constant: Constant) => string): string {
  switch (term.tag) {
    case Tag.Constant:
      return JSON.stringify(label(term.head));
    case Tag.Bound:
      return `bound ${term.index}`;
    case Tag.Slot:
      return `slot ${term.index}`;
    case Tag.Lambda:
      return 'lambda';
    case Tag.Pi:
      return 'pi';
    case Tag.Type:
      return 'type';
    default:
      throw new Error('a declaration holds a unification variable');
  }
}
