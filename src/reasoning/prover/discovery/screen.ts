/** A short search for a counterexample, which most conjectures do not survive. Each is searched once. */
import type { World } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import type { Span } from '../../../language/diagnostics/source.js';
import type { Block } from '../../../language/lf/constant.js';
import { expandedType } from '../../../language/lf/expansion.js';
import { isWellTyped } from '../../../language/lf/typing.js';
import { type Impression, probe } from '../../refuter/refute.js';
import { Keys } from '../../search/keys.js';
import type { Statement } from '../orders.js';
import { type Conjecture, statementOf } from './conjecture.js';

const REFUTER_STEPS = 2400;
/** What it costs to make a conjecture, and to set up the refuter for it. */
const CONJECTURE_STEPS = 8;
const SETUP_STEPS = 40;

/** The steps that are left for finding lemmas. */
export interface Allowance {
  left: number;
}

export class Screen {
  private readonly keys = new Keys();
  private readonly blocks = new Map<Block, number>();
  private readonly impressions = new Map<string, Impression>();

  constructor(
    private readonly facts: Facts,
    readonly allowance: Allowance,
    private readonly span: Span,
  ) {}

  keyOf({ family, mode }: Statement, world: World): string {
    for (const block of world) if (!this.blocks.has(block)) this.blocks.set(block, this.blocks.size);
    const types = expandedType(family).binders.map(({ type }) => type);
    return `${world.map((block) => this.blocks.get(block)).join()} ${mode.join('')} ${this.keys.ofAll(types)}`;
  }

  impressionOf(statement: Statement, world: World): Impression {
    const key = this.keyOf(statement, world);
    if (this.impressions.has(key)) return this.impressions.get(key)!;
    if (this.allowance.left <= 0) return 'doubtful';
    const { impression, steps } = isWellTyped(statement.family)
      ? probe({ ...statement, world, reading: 'theorem', span: this.span }, this.facts, REFUTER_STEPS)
      : { impression: 'false' as const, steps: 0 };
    this.allowance.left -= SETUP_STEPS + steps;
    this.impressions.set(key, impression);
    return impression;
  }

  /** Whether `conjecture` held for the inputs that were tried. Hypotheses that none met are a case for a contradiction. */
  passes(conjecture: Conjecture, world: World, wanted: Impression = 'plausible'): boolean {
    this.allowance.left -= CONJECTURE_STEPS;
    return this.allowance.left > 0 && this.impressionOf(statementOf(conjecture), world) === wanted;
  }
}
