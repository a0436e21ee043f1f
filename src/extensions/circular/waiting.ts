/** The definitions that wait for later ones. Nothing here reads ahead, so a development can be cut back to any point. */
import { Blocked } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { expandDefinitions } from '../../language/lf/expansion.js';
import type { Journal } from '../../language/lf/journal.js';
import { FailedName, type Signature } from '../../language/lf/signature.js';
import { Has, Tag, type Term } from '../../language/lf/term.js';
import type { DeclarationOf, Identifier } from '../../language/syntax/surface.js';
import type { Facts } from '../../totality/facts.js';
import { FAILED_RULES, LacksBody } from './rules.js';

/** Definitions that mention each other. They are settled together, once all their bodies are checked. */
export class Group {
  unchecked = 1;
  /** The constructors and families that mention a member. */
  readonly users: Constant[] = [];

  constructor(readonly members: Unsettled[]) {}
}

/** A definition of which it is not yet known whether it lies on a cycle. */
export class Unsettled {
  group: Group = new Group([this]);
  /** Set once it is checked. */
  body: Term | undefined = undefined;
  /** Where an earlier definition names it. */
  lookedAheadAt: Span | undefined = undefined;
  /** Why it could not be checked when all its names were declared. */
  stall: LacksBody | undefined = undefined;

  /** `meanings` are those of its names where it stands, and `missing` has those that are not declared yet. */
  constructor(
    readonly constant: Constant,
    readonly declaration: DeclarationOf<'definition'>,
    readonly span: Span,
    readonly meanings = new Map<string, Constant>(),
    readonly missing = new Map<string, Identifier>(),
  ) {}
}

/** The recursion constants that `terms` show. */
export function recursiveIn(terms: readonly Term[]): Set<Constant> {
  const found = new Set<Constant>();
  const parts = new Set(terms);
  for (const part of parts) {
    if ((part.flags & Has.Recursion) === 0) continue;
    if (part.tag === Tag.Constant && part.head.recursion) found.add(part.head);
    for (const arg of part.args) parts.add(arg);
  }
  return found;
}

export function partsOf({ binders, target, value }: Constant): Term[] {
  return [target, value ?? [], binders.map(({ type }) => type)].flat();
}

export class Waiting {
  readonly unsettled = new Map<Constant, Unsettled>();
  /** By the name that they lack, or the constant whose body they need. */
  private readonly waiters = new Map<string | Constant, Unsettled[]>();
  /** Invented while something was unsettled, so that they may lead to it. */
  readonly invented = new Set<Constant>();
  private readonly failed = new Set<Constant>();
  private readonly journal: Journal;

  constructor(private readonly signature: Signature) {
    this.journal = signature.journal;
  }

  isAwaited(name: string): boolean {
    return this.waitersFor(name).length > 0;
  }

  waitersFor(awaited: string | Constant): Unsettled[] {
    return this.waiters.get(awaited)?.filter(({ constant }) => this.unsettled.has(constant)) ?? [];
  }

  await(awaited: string | Constant, waiter: Unsettled): void {
    if (!this.waiters.has(awaited)) this.journal.put(this.waiters, awaited, []);
    this.journal.push(this.waiters.get(awaited)!, waiter);
  }

  /** Those that waited for it, and no longer do. */
  release(awaited: string | Constant): Unsettled[] {
    const released = this.waitersFor(awaited);
    if (this.waiters.has(awaited)) this.journal.put(this.waiters, awaited, undefined);
    return released;
  }

  /** The unsettled definitions that `terms` mention, also through definitions and invented constants. */
  mentionedIn(terms: readonly Term[]): Unsettled[] {
    if (this.unsettled.size === 0) return [];
    return this.reachedFrom(terms).flatMap((constant) => this.unsettled.get(constant) ?? []);
  }

  /** The name of a failed definition is gone, but other definitions and the types of rules still lead to it. */
  requireNoFailed(terms: readonly Term[]): void {
    if (this.failed.size > 0 && this.reachedFrom(terms).some((constant) => this.failed.has(constant)))
      throw new Blocked();
  }

  private reachedFrom(terms: readonly Term[]): Constant[] {
    const found = recursiveIn(terms.map((term) => (term.flags & Has.Recursion ? expandDefinitions(term) : term)));
    for (const constant of found) {
      const body = this.invented.has(constant) && constant.recursion!.body;
      if (body) for (const next of recursiveIn([body])) found.add(next);
    }
    return [...found];
  }

  noteInvented(constant: Constant): void {
    if (this.unsettled.size > 0) this.journal.add(this.invented, constant);
  }

  noteUser(constant: Constant): void {
    if (constant.isDefined && constant.predicate.clauses.at(-1) !== constant) return;
    for (const { group } of this.mentionedIn(partsOf(constant))) this.journal.push(group.users, constant);
  }

  requireSettled(terms: readonly Term[]): void {
    const [mentioned] = this.mentionedIn(terms);
    if (mentioned) throw new LacksBody(mentioned.constant);
  }

  /** A claim must not rest on a rule that mentions a definition which may yet fail. */
  requireNoUser(): void {
    for (const { constant, group } of this.unsettled.values())
      if (group.users.length > 0) throw new LacksBody(constant);
  }

  join(first: Unsettled, second: Unsettled): void {
    if (first.group === second.group) return;
    const [small, large] = [first.group, second.group].sort((a, b) => a.members.length - b.members.length);
    this.journal.set(large, 'unchecked', large.unchecked + small.unchecked);
    for (const user of small.users) this.journal.push(large.users, user);
    for (const member of small.members) {
      this.journal.push(large.members, member);
      this.journal.set(member, 'group', large);
    }
  }

  /** Leaves the marks that block whatever uses the group of `failed`. */
  fail(failed: Unsettled, facts: Facts): void {
    const { journal, signature } = this;
    const groups = new Set(this.unsettled.has(failed.constant) ? [failed.group] : []);
    for (const { members, users } of groups) {
      for (const { constant } of members) {
        journal.put(this.unsettled, constant, undefined);
        journal.add(this.failed, constant);
        journal.set(constant, 'recursion', { body: undefined, rules: FAILED_RULES });
        const { name } = constant;
        if (signature.lookUp(name) === constant && signature.qualify(name) === name)
          signature.bind(name, new FailedName());
        for (const { group } of this.release(constant)) groups.add(group);
      }
      for (const { family } of users)
        for (const marked of [facts.incomplete, facts.failed]) journal.add(marked, family);
    }
  }
}
