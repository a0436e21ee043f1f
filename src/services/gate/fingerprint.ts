/** What a theorem says, as digests that ignore layout, the names of variables, and its proof. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import { isOutput } from '../../totality/modes/specification.js';
import { cotypesBeside } from '../../totality/well-foundedness.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Tag, type Term } from '../../language/lf/term.js';
import { reductionText } from '../../output/report/statement.js';
import { hash } from './hash.js';
import { constantsIn, entryTypes, mentions, type Reach, someTypes, termsOf, type Wildcard } from './reach.js';
import type { PinnedDeclaration, PinnedTheorem } from './schemas.js';

/** A constant's name in the pins, which tells it from those that it shadows. */
export type Label = (constant: Constant) => string;

/** What differs between the versions of the pins file. */
export interface PinVersion {
  reachOf(theorem: TotalityTheorem): Reach;
  wildcardsOf(theorem: TotalityTheorem): readonly Wildcard[];
  builtinOf(constant: Constant): PinnedDeclaration['builtin'];
  numbered(name: string, number: number | 'another'): string;
  statementText(theorem: TotalityTheorem, label: Label): string;
  worldsText(theorem: TotalityTheorem, label: Label): string;
}

/** A declaration that some theorem depends on. */
export interface DeclarationPrint extends PinnedDeclaration {
  readonly constant: Constant;
}

export interface Fingerprint extends Omit<PinnedTheorem, 'seal'> {
  readonly declarations: readonly DeclarationPrint[];
  /** The families whose constructors are all among `declarations`. */
  readonly closedFamilies: readonly string[];
}

const LONGEST_UNHASHED = 200;

/** Shadowing lets constants share a name. The first that a term mentions keeps it, and later ones are numbered. */
function labelFor(all: ReadonlySet<Constant>, mentioned: ReadonlySet<Constant>, version: PinVersion): Label {
  const byName = new Map<string, Constant[]>();
  for (const constant of [...all].sort((left, right) => left.id - right.id)) {
    if (!byName.has(constant.name)) byName.set(constant.name, []);
    byName.get(constant.name)?.push(constant);
  }
  const labels = new Map<Constant, string>();
  for (const [name, namesakes] of byName) {
    const numbers = new Map(namesakes.filter((one) => mentioned.has(one)).map((one, index) => [one, index + 1]));
    for (const one of numbers.size > 0 ? namesakes : []) {
      if (numbers.get(one) !== 1) labels.set(one, version.numbered(name, numbers.get(one) ?? 'another'));
    }
  }
  return (constant) => labels.get(constant) ?? constant.name;
}

function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Its modes and the order facts that it promises, by argument position. */
function contractOf({ mode, reductions }: TotalityTheorem): string {
  const signs = mode.map((polarity) => (isOutput(polarity) ? '-' : '+')).join('');
  const promises = new Set(reductions.map((reduction) => reductionText(reduction, String)));
  return [signs, ...[...promises].sort()].join('; ');
}

/**
 * What decides which cycles through a family are guarded: that it is a cotype, or else the cotypes on such cycles that
 * it outranks. The order of two types, or of two cotypes, decides nothing.
 */
function circularityOf(constant: Constant, label: Label): string {
  if (constant.coinductive) return ' cotype';
  const outranked = constant.isFamily ? cotypesBeside(constant).filter(({ id }) => id < constant.id) : [];
  return outranked.length > 0 ? ` above ${JSON.stringify(outranked.map(label).sort())}` : '';
}

/** The theorems are taken together, so that a declaration has one name in all their fingerprints. */
export function fingerprints(theorems: readonly TotalityTheorem[], version: PinVersion): Fingerprint[] {
  const reaches = theorems.map((theorem) => version.reachOf(theorem));
  const all = new Set([...theorems.map(({ family }) => family), ...reaches.flatMap(({ declared }) => [...declared])]);
  const inBlocks = constantsIn(theorems.flatMap(({ world }) => [...someTypes(world), ...entryTypes(world)]));
  const label = labelFor(all, new Set([...inBlocks, ...[...all].flatMap(mentions)]), version);

  // The tags are spelt out, so that the digests outlive a change to the term representation.
  const spell: (term: Term) => string = memoised((term: Term) => {
    const text = `(${[spellHead(term, label), ...term.args.map(spell)].join(' ')})`;
    return text.length > LONGEST_UNHASHED ? hash(text) : text;
  });
  const spellAll = (terms: readonly Term[]): string => terms.map(spell).join(' ');
  const spellDeclaration = (constant: Constant): string => spellAll(termsOf(constant)) + circularityOf(constant, label);
  const spellBlock = ({ some, binders }: Block): string => `${some} ${spellAll(binders.map(({ type }) => type))}`;

  const print = memoised((constant: Constant): DeclarationPrint => {
    const builtin = version.builtinOf(constant);
    return {
      constant,
      name: label(constant),
      family: constant.isFamily || constant.isDefined ? undefined : label(constant.family),
      builtin,
      digest: hash(`${builtin ? `${builtin} ` : ''}${constant.binders.length} ${spellDeclaration(constant)}`),
    };
  });

  return theorems.map((theorem, index) => {
    const statement = hash(`${contractOf(theorem)}\n${spellDeclaration(theorem.family)}`);
    const worlds = hash([...new Set(theorem.world.map(spellBlock))].sort().join('\n'));
    const pairs = version.wildcardsOf(theorem).map(({ variable, under }) => `${label(variable)} under ${label(under)}`);
    const wildcards = [...new Set(pairs)].sort();
    const declarations = [...reaches[index].declared].map(print);
    const lines = declarations.map(({ name, digest }) => `${name} ${digest}`).sort();
    return {
      name: theorem.family.name,
      digest: hash([statement, worlds, ...lines, ...wildcards].join('\n')),
      statement: { text: version.statementText(theorem, label), digest: statement },
      worlds: { text: version.worldsText(theorem, label), digest: worlds },
      wildcards: wildcards.length > 0 ? wildcards : undefined,
      declarations,
      closedFamilies: [...reaches[index].closed].map(label),
    };
  });
}

/** One theorem that says all of `parts`, in whichever order. They have one name and one world. */
export function conjunction(parts: readonly Fingerprint[]): Fingerprint {
  if (parts.length === 1) return parts[0];
  const sorted = parts.toSorted((left, right) => (left.statement.digest < right.statement.digest ? -1 : 1));
  const statements = sorted.map(({ statement }) => statement);
  return {
    ...sorted[0],
    digest: hash(sorted.map(({ digest }) => digest).join('\n')),
    statement: {
      text: statements.map(({ text }) => text).join('\n'),
      digest: hash(statements.map(({ digest }) => digest).join('\n')),
    },
    declarations: [...new Set(parts.flatMap(({ declarations }) => declarations))],
    closedFamilies: [...new Set(parts.flatMap(({ closedFamilies }) => closedFamilies))],
  };
}

function spellHead(term: Term, label: Label): string {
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
