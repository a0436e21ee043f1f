/** What the required theorems of a checked development say, in the form that pins are compared with. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Development } from '../../pipeline/development.js';
import type { TheoremResult } from '../../pipeline/theorems.js';
import { fingerprints, type PinVersion } from './fingerprint.js';
import { plainStatement, plainWorlds } from './pin-text.js';
import type { Statements } from './pins.js';
import { reachOf, wildcardsOf } from './reach.js';
import type { PinnedDeclaration, PinsFile } from './schemas.js';
import { version1 } from './version-1.js';

export interface StatementsRequest {
  readonly names: readonly string[];
  readonly version: PinsFile['version'];
}

/** With its name and its type, this also tells the domain: no two domains have a type of values with one name. */
function builtinOf({ id, primitive, theory, span, family }: Constant): PinnedDeclaration['builtin'] {
  if (primitive) return 'family';
  if (theory) return 'operator';
  if (id < 0) return 'literal';
  return family.primitive && !span ? 'constant' : undefined;
}

/** The entries that the prover adds to a block are proof: no argument of the theorem can hold them. */
function asWritten(theorem: TotalityTheorem): TotalityTheorem {
  const world = theorem.world.map((block) => ({ ...block, binders: block.binders.slice(0, block.written) }));
  return { ...theorem, world };
}

function currentVersion({ signature, facts }: Development, results: readonly TheoremResult[]): PinVersion {
  const lemmas = new Set([...results.flatMap(({ family }) => family ?? []), ...facts.statedWorlds.keys()]);
  return {
    reachOf: (theorem) => reachOf(theorem, lemmas),
    wildcardsOf: (theorem) => wildcardsOf(theorem, signature.subordination),
    builtinOf,
    // No name can have a % in it.
    numbered: (name, number) => `${name}%${number}`,
    statementText: (theorem, label) => plainStatement(signature, theorem, label),
    worldsText: (theorem, label) => plainWorlds(signature, theorem, label),
  };
}

/** Of theorems with one name, the last counts. A name with no proved theorem is left out. */
export function statementsOf(development: Development, { names, version }: StatementsRequest): Statements {
  const { signature, theorems: results } = development;
  const byName = new Map(results.map(({ name, theorem, failure }) => [name, failure ? undefined : theorem]));
  const theorems = [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
  const prints =
    version === 1
      ? fingerprints(theorems, version1(signature))
      : fingerprints(theorems.map(asWritten), currentVersion(development, results));
  const all = [...new Set(prints.flatMap(({ declarations }) => declarations))];
  all.sort((left, right) => left.constant.id - right.constant.id);
  const positions = new Map(all.map((declaration, position) => [declaration, position]));
  return {
    theorems: prints.map(({ declarations, ...print }, index) => ({
      ...print,
      span: theorems[index].family.span ?? theorems[index].span,
      declarations: declarations.flatMap((declaration) => positions.get(declaration) ?? []).sort((a, b) => a - b),
    })),
    declarations: all.map(({ constant, ...print }) => ({ ...print, span: constant.span })),
  };
}
