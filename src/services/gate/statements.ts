/** What the required theorems of a checked development say, in the form that pins are compared with. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { PinnedSorts } from '../../extensions/sorts/pins.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Development } from '../../pipeline/development.js';
import { sortsOf } from '../../pipeline/extensions.js';
import type { TheoremResult } from '../../pipeline/theorems.js';
import { conjunction, fingerprints, type PinVersion } from './fingerprint.js';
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

function currentVersion(
  { signature, facts }: Development,
  results: readonly TheoremResult[],
  sorts: PinnedSorts | undefined,
): PinVersion {
  const proved = results.flatMap(({ family }) => (family ? (sorts?.standInFor(family) ?? family) : []));
  const lemmas = new Set([...proved, ...facts.statedWorlds.keys()]);
  return {
    reachOf: (theorem) => reachOf(theorem, lemmas),
    wildcardsOf: (theorem) => wildcardsOf(sorts?.erasures.get(theorem) ?? theorem, signature.subordination),
    builtinOf,
    // No name can have a % in it.
    numbered: (name, number) => `${name}%${number}`,
    // A conjunct of a sort is no namesake of that sort.
    statementText: (theorem, label) =>
      plainStatement(signature, theorem, (one) =>
        one === theorem.family && sorts?.erasures.has(theorem) ? one.name : label(one),
      ),
    worldsText: (theorem, label) => plainWorlds(signature, theorem, label),
  };
}

/** Of theorems with one name, the last counts. A name with no proved theorem is left out. */
export function statementsOf(development: Development, { names, version }: StatementsRequest): Statements {
  const { signature, theorems: results } = development;
  const byName = new Map(results.map(({ name, theorem, failure }) => [name, failure ? undefined : theorem]));
  const theorems = [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
  const extension = sortsOf(signature);
  const sorts = extension && new extension.PinnedSorts(signature);
  const parts = theorems.map(
    (theorem) => sorts?.conjunctsOf(theorem) ?? [version === 1 ? theorem : asWritten(theorem)],
  );
  const ofParts = fingerprints(
    parts.flat(),
    version === 1 ? version1(signature) : currentVersion(development, results, sorts),
  );
  const prints = parts.map(({ length }) => conjunction(ofParts.splice(0, length)));
  const all = [...new Set(prints.flatMap(({ declarations }) => declarations))];
  all.sort((left, right) => left.constant.id - right.constant.id);
  const positions = new Map(all.map((declaration, position) => [declaration, position]));
  return {
    theorems: prints.map(({ declarations, ...print }, index) => ({
      ...print,
      span: parts[index][0].family.span ?? theorems[index].span,
      declarations: declarations.flatMap((declaration) => positions.get(declaration) ?? []).sort((a, b) => a - b),
    })),
    declarations: all.map(({ constant, ...print }) => ({ ...print, span: constant.span })),
  };
}
