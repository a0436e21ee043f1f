/** A `%theorem` only states. This finds those that no declaration goes on to prove. */
import type { Mode, TotalityTheorem } from '../totality/evidence.js';
import type { Facts } from '../totality/facts.js';
import { isOutput } from '../totality/modes/specification.js';
import { hasWorldsDeclaration } from '../totality/provenance.js';
import type { Diagnostic } from '../language/diagnostics/problem.js';
import { Constant } from '../language/lf/constant.js';
import { extensionFor } from '../reasoning/prover/worlds.js';
import type { Declaration } from '../language/syntax/surface.js';
import type { TheoremEntry } from './theorems.js';

const PROOF_KINDS: readonly string[] = ['total', 'prove', 'establish', 'assert'];
const PROOF_START = new RegExp(`^(%trustme\\s+)*%(${PROOF_KINDS.join('|')})\\s`);

export class StatedTheorems {
  /** The mode that each `%theorem` gave its family. A `%mode` may replace it. */
  private readonly modes = new Map<Constant, Mode>();
  /** Those with a proof that failed, and so has an error of its own. */
  private readonly attempted = new Set<Constant>();

  constructor(private readonly facts: Facts) {}

  /** To be told of each declaration once it has run. */
  note(declaration: Declaration, succeeded: boolean): void {
    if (declaration.kind === 'trustme') return this.note(declaration.declaration, succeeded);
    if (declaration.kind === 'theorem' && succeeded) {
      for (const family of this.constantsNamed([declaration.name.name])) {
        if (this.facts.statedWorlds.has(family) && !this.modes.has(family))
          this.facts.journal.put(this.modes, family, this.facts.modesOf(family)[0]);
      }
    } else if (!succeeded && PROOF_KINDS.includes(declaration.kind) && 'patterns' in declaration)
      this.noteAttempt(declaration.patterns.map(({ family }) => family.name));
  }

  /** For a declaration that does not parse, the words of its `text` must do. */
  noteUnreadable(text: string): void {
    if (PROOF_START.test(text)) this.noteAttempt(text.split(/[\s:.()[\]{}]+/));
  }

  /** A warning for each that is not proved as it is stated. */
  warnings(entries: readonly TheoremEntry[]): Diagnostic[] {
    const proofs = new Map<Constant, TotalityTheorem>();
    for (const { theorem, failure } of entries) if (theorem && !failure) proofs.set(theorem.family, theorem);
    const stated = [...this.modes].sort(([left], [right]) => left.id - right.id);
    return stated.flatMap(([family, mode]): Diagnostic[] => {
      const proof = proofs.get(family);
      const gap = proof && this.gapIn(proof, mode);
      if (this.attempted.has(family) || (proof && !gap)) return [];
      return [
        {
          severity: 'warning',
          code: 'theorem/unproved',
          message: `${family.name} is stated, but never proved`,
          span: family.span,
          notes: proof ? [] : ['Prove it with %prove, or with clauses, %worlds and %total.'],
          related: proof ? [{ message: `this proves it ${gap}`, span: proof.span }] : [],
          details: { theorem: family.name },
        },
      ];
    });
  }

  /** How `proof` falls short of what the `%theorem` states, if it does. The prover keeps to the stated contexts. */
  private gapIn({ family, mode, world, group }: TotalityTheorem, stated: Mode): string | undefined {
    const { statedWorlds, proverGroups, subordination } = this.facts;
    if (stated.some((polarity, position) => isOutput(polarity) && !isOutput(mode[position])))
      return 'only for a %mode that makes an input of what it says exists';
    const contexts = statedWorlds.get(family) ?? [];
    if (contexts.length === 0 || proverGroups.includes(group)) return undefined;
    if (extensionFor(contexts, { family, world }, [family], subordination)) return undefined;
    return `only for a ${hasWorldsDeclaration(family, this.facts) ? '%worlds' : 'world'} that lacks a context of its forallG`;
  }

  private noteAttempt(names: readonly string[]): void {
    for (const family of this.constantsNamed(names)) this.facts.journal.add(this.attempted, family);
  }

  private constantsNamed(names: readonly string[]): Constant[] {
    return names.map((name) => this.facts.signature.lookUp(name)).filter((meaning) => meaning instanceof Constant);
  }
}
