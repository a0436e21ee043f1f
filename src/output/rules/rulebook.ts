/** Chooses what a rulebook shows of a development, and puts it together. */
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { lastPart, withoutSignature } from '../../language/lf/scope.js';
import { sortsOf } from '../../pipeline/extensions.js';
import { statedTheorem, type TheoremResult } from '../../pipeline/theorems.js';
import { signOfDefinition } from '../../reasoning/prover/definitions.js';
import type { Mode } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { isOutput } from '../../totality/modes/specification.js';
import { Grammars } from './grammars.js';
import { definitionOf, judgmentOf } from './judgments.js';
import type { Declared, Entry, Phrase, Rulebook, Statement } from './model.js';
import { blockText, type Claim, claimText } from './statements.js';
import { Symbols } from './symbols.js';

/** A theorem of a development, or a `%theorem` that nothing proves. */
export interface Stated extends Claim, Pick<Statement, 'caveat'> {}

export interface Contents {
  readonly statements: readonly Stated[];
  /** Whether to show a family or a definition even if nothing that is shown mentions it. */
  readonly wants: (constant: Constant) => boolean;
  /** Also shows the clauses that prove the `statements`. */
  readonly withProofs?: boolean;
}

const CAVEATS = {
  total: undefined,
  assumed: 'assumed',
  generic: 'generic',
  failed: 'not proved',
  blocked: 'not proved',
} as const;

/** Undefined if an error left it without a family or a mode. */
export function statedBy(result: TheoremResult, facts: Facts): Stated | undefined {
  const { family, status } = result;
  const theorem = statedTheorem(result, facts.signature);
  const mode = family && (theorem?.mode ?? facts.modes.get(family)?.[0]);
  if (!family || !mode) return undefined;
  const reductions = theorem?.reductions ?? facts.reductions.get(family) ?? [];
  return { family, mode, reductions, world: theorem?.world ?? facts.worlds.get(family), caveat: CAVEATS[status] };
}

/** All that the source states, in order of declaration. The prover's own lemmas are not among it. */
export function statedInSource(facts: Facts, theorems: readonly TheoremResult[]): Stated[] {
  const claimed = new Set(theorems.map(({ family }) => family));
  const unproved = [...facts.statedWorlds].flatMap(([family, world]): Stated[] =>
    claimed.has(family)
      ? []
      : [{ family, mode: facts.modesOf(family)[0], reductions: [], world, caveat: 'not proved' }],
  );
  const sorts = sortsOf(facts.signature)?.SortDisplay.of(facts.signature);
  const place = ({ family }: Stated): number => (sorts?.standInFor(family) ?? family).id;
  return [...theorems.flatMap((theorem) => statedBy(theorem, facts) ?? []), ...unproved]
    .filter(({ family }) => !facts.signature.generated.declarations.has(family))
    .sort((left, right) => place(left) - place(right));
}

/** An input would do as such an output, so the clauses say more than the types. */
function returnsAnInputType(binders: readonly Binder[], mode: Mode): boolean {
  const inputs = binders.filter((_, slot) => !isOutput(mode[slot]));
  return binders.some(
    ({ type, unused }, slot) => unused && isOutput(mode[slot]) && inputs.some((input) => equal(input.type, type)),
  );
}

/** The families whose clauses are the cases of a proof, and not rules that give them a meaning. */
function proofFamilies(facts: Facts, theorems: readonly TheoremResult[], { sorts }: Symbols): Set<Constant> {
  const proofs = new Set(facts.statedWorlds.keys());
  for (const theorem of theorems.flatMap((result) => statedTheorem(result, facts.signature) ?? [])) {
    const { family, mode } = theorem;
    const standIn = sorts?.standInFor(family);
    const conjuncts = standIn ? sorts!.classOf(standIn)! : [family.binders];
    if (signOfDefinition(theorem) || conjuncts.some((binders) => returnsAnInputType(binders, mode))) continue;
    proofs.add(family);
    // The clauses of a sorted lemma are those of the family that it refines.
    if (standIn) proofs.add(standIn).add(sorts!.sortOf(standIn)!.refines);
  }
  for (const declaration of facts.signature.generated.declarations.keys())
    if ('isFamily' in declaration) proofs.add(declaration);
  return proofs;
}

/** A family or a definition of the source. */
function hasEntry({ isFamily, value, recursion, abbreviation, name, span, constructors }: Constant): boolean {
  if (recursion) return recursion.body !== undefined;
  // What a structure assigns is replaced wherever it is used.
  if (value) return !!span && !(abbreviation && withoutSignature(name).includes('.'));
  // `- : (a -> b) -> type` only adds to subordination.
  return isFamily && !!span && !(lastPart(name) === '-' && constructors.length === 0);
}

/** Its statements are those of `contents`, position by position. By default it shows the whole development. */
export function rulebookOf(
  facts: Facts,
  theorems: readonly TheoremResult[],
  contents: Contents = { statements: statedInSource(facts, theorems), wants: () => true },
): Rulebook {
  const { signature } = facts;
  const symbols = new Symbols(signature, sortsOf(signature)?.SortDisplay.of(signature));
  const grammars = new Grammars(symbols);
  const proofs = proofFamilies(facts, theorems, symbols);
  /** All that the meaning of a claim rests on is `needed`. From the `others` on, a lemma that is called stays a name. */
  const needed = new Set<Constant>();
  const others = new Set(symbols.constants.filter((one) => hasEntry(one) && !proofs.has(one) && contents.wants(one)));

  function declared(constant: Constant, mentioned: readonly Constant[], shown: Set<Constant>): Declared {
    for (const other of mentioned) if (shown === needed || !proofs.has(other)) shown.add(other);
    const { span } = constant;
    return {
      symbol: symbols.numberOf(constant),
      mentions: [...new Set(mentioned)].map((other) => symbols.numberOf(other)),
      file: span?.source.path,
      line: span?.source.position(span.start).line,
    };
  }

  const blocks = new Map<Block, { position: number; text: Phrase; mentioned: Constant[] }>();
  const statements = contents.statements.map((stated): Statement => {
    const { mode, world = [], caveat } = stated;
    const family = symbols.sorts?.standInFor(stated.family) ?? stated.family;
    const [text, mentioned] = symbols.watching(() => claimText(stated, proofs.has(family), facts, symbols));
    for (const block of world.filter((one) => !blocks.has(one))) {
      const [phrase, inBlock] = symbols.watching(() => blockText(block, symbols));
      // An entry of a lemma's family is one of its cases, and says nothing about what is claimed.
      blocks.set(block, { position: blocks.size, text: phrase, mentioned: inBlock.filter((one) => !proofs.has(one)) });
    }
    const own = world.map((block) => blocks.get(block)!);
    if (contents.withProofs) needed.add(family);
    const all = [...mentioned, ...own.flatMap((block) => block.mentioned)];
    const shown = mode.some(isOutput) ? needed : others;
    return { ...declared(family, all, shown), text, blocks: own.map(({ position }) => position), caveat };
  });

  const entries = new Map<Constant, Entry>();
  for (const shown of [needed, others]) {
    for (const constant of shown) {
      if (entries.has(constant)) continue;
      const [entry, mentioned] = symbols.watching(() => {
        if (constant.isDefined) return definitionOf(constant, symbols);
        return grammars.has(constant) ? grammars.of(constant) : judgmentOf(constant, facts, symbols);
      });
      entries.set(constant, { ...declared(constant, mentioned, shown), ...entry });
    }
  }
  return {
    symbols: symbols.all,
    entries: [...entries].sort(([left], [right]) => left.id - right.id).map(([, entry]) => entry),
    statements,
    blocks: [...blocks.values()].map(({ text }) => text),
  };
}
