/** Why a goal has no term, for a person: where each rule that could conclude it gets stuck. */
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import type { Head } from '../../totality/evidence.js';
import type { Entry } from './entry.js';
import { type Appeal, Inversion, type Lookup } from './inversion.js';

const MOST_LINES = 16;
const MOST_INSTANCES = 3;

export function obstaclesOf(root: Entry, table: Lookup, signature: Signature): string[] {
  const obstacles = new Obstacles(table, signature);
  const inversion = new Inversion(root, table);
  inversion.forEachRule((_, premises) => obstacles.follow(inversion, premises, '', ''));
  return obstacles.lines;
}

function nameOf(head: Head): string {
  return head.kind === 'constant' ? head.constant.name : 'a hypothesis';
}

function listed(items: readonly string[]): string {
  const more = items.length - MOST_INSTANCES;
  return items.slice(0, MOST_INSTANCES).join('; ') + (more > 0 ? `; and ${more} more` : '');
}

class Obstacles {
  readonly lines: string[] = [];
  private readonly explained = new Set<Entry>();

  constructor(
    private readonly table: Lookup,
    private readonly signature: Signature,
  ) {}

  /** Explains why `premises` cannot all hold. `lead` starts the first line. False when there is no room left. */
  follow(inversion: Inversion, premises: readonly Term[], indent: string, lead: string): boolean {
    const appeal = inversion.nextAppeal(premises);
    if (!appeal) return true;
    const printer = new Printer(this.signature);
    const needed = `${indent}${lead}${printer.term(appeal.type)}`;
    let instances = 0;
    inversion.forEachAnswer(appeal, () => ++instances > 0);
    if (instances === 0) return this.refuse(appeal, needed, indent, lead);
    if (instances > 1 && !this.add(`${needed}${lead && ', which'} holds in ${instances} ways:`)) return false;
    return inversion.forEachAnswer(appeal, () => {
      const given = new Printer(this.signature).term(appeal.type);
      if (instances > 1) return this.follow(inversion, appeal.rest, `${indent}  `, `with ${given}, it needs `);
      const start =
        lead === '' ? 'with' : lead.replace(/( needs|, it needs) $/, lead.includes(', it') ? ' and' : ', with');
      return this.follow(inversion, appeal.rest, indent, `${start} ${given}, it needs `);
    });
  }

  private refuse({ entry }: Appeal, needed: string, indent: string, lead: string): boolean {
    const which = `${needed}${lead && ', which'}`;
    if (entry.answers.length > 0) {
      const answers = entry.answers.map(({ binders, goal }) =>
        new Printer(this.signature, { slots: binders }).term(goal),
      );
      return this.add(`${needed}, but all that can be derived is: ${listed(answers)}`);
    }
    const inversion = new Inversion(entry, this.table);
    if (inversion.forEachRule(() => false)) return this.add(`${which} is concluded by no rule`);
    if (this.explained.has(entry)) return this.add(`${needed} again`);
    this.explained.add(entry);
    return (
      this.add(`${which} has no derivation:`) &&
      inversion.forEachRule((head, premises) =>
        this.follow(inversion, premises, `${indent}  `, `${nameOf(head)} needs `),
      )
    );
  }

  private add(line: string): boolean {
    return this.lines.push(this.lines.length < MOST_LINES ? line : '…') <= MOST_LINES;
  }
}
