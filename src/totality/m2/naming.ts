/**
 * Names for the variables of a printed proof. A case analysis binds a variable long before the clause that has the
 * author's name for it is reached, so text is built with placeholders, and the names are chosen at the end.
 */
import { blockVariableOf, Tag, Term } from '../../kernel/term.js';
import { isIdentifier } from './source-names.js';

interface Name {
  readonly placeholder: string;
  /** The name before it in its scope. */
  readonly previous: Name | undefined;
  fallback: string;
  preferred?: string;
  isShown?: boolean;
  chosen?: string;
}

/** A control character, which no printed name contains. */
const MARK = '\u0001';

export class Naming {
  private readonly all: Name[] = [];
  private readonly names = new Map<object, Name>();
  /** The terms whose heads are named at this point, outermost first. */
  readonly scope: Term[] = [];

  constructor(private readonly isConstant: (name: string) => boolean) {}

  /** The placeholder for the variable or block variable at the head of `term`. */
  of(term: Term): string {
    const name = this.lookUp(term);
    name.isShown = true;
    return name.placeholder;
  }

  /** The first preference counts; a fallback counts only without one. */
  suggest(term: Term, name: string | undefined, strength: 'preferred' | 'fallback'): void {
    if (!name || !isIdentifier(name)) return;
    if (strength === 'fallback') this.lookUp(term).fallback = name;
    else this.lookUp(term).preferred ??= name;
  }

  isNamed(term: Term): boolean {
    return this.names.has(ownerOf(term));
  }

  isShown(term: Term): boolean {
    return this.names.get(ownerOf(term))?.isShown === true;
  }

  /** Names made during `work` are free again after it. */
  locally(work: () => void): void {
    const size = this.scope.length;
    work();
    for (const term of this.scope.splice(size)) this.names.delete(term.owner!);
  }

  /** Replaces the placeholders, and forgets all names. */
  fill(text: string): string {
    const pieces = text.split(MARK);
    for (const name of this.all) if (name.isShown) this.choose(name);
    const filled = pieces.map((piece, position) => (position % 2 === 0 ? piece : this.all[Number(piece)].chosen));
    this.all.length = this.scope.length = 0;
    this.names.clear();
    return filled.join('');
  }

  private lookUp(term: Term): Name {
    const owner = ownerOf(term);
    let name = this.names.get(owner);
    if (!name) {
      const previous = this.names.get(this.scope.at(-1)?.owner ?? owner);
      name = { placeholder: MARK + this.all.length + MARK, previous, fallback: term.tag === Tag.Variable ? 'X' : 'B' };
      this.all.push(name);
      this.names.set(owner, name);
      this.scope.push(new Term(term.tag, term.index, [], owner));
    }
    return name;
  }

  private choose(name: Name): void {
    const taken = new Set<string | undefined>();
    for (let other = name.previous; other; other = other.previous) taken.add(other.chosen);
    const wanted = (name.preferred ?? name.fallback).replace(/^[a-z]/, (letter) => letter.toUpperCase());
    const stem = wanted.replace(/\d+$/, '') || 'X';
    name.chosen = wanted;
    for (let number = 1; taken.has(name.chosen) || this.isConstant(name.chosen); number++) name.chosen = stem + number;
  }
}

function ownerOf(term: Term): NonNullable<Term['owner']> {
  return term.tag === Tag.Parameter ? blockVariableOf(term) : term.owner!;
}
