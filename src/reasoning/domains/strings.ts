/** `equality/strings`: terms are equal when they are the same concatenation. */
import type { Constant } from '../../language/lf/constant.js';
import { headNormal } from '../../language/lf/substitution.js';
import { constantRoot, type Term } from '../../language/lf/term.js';
import type { Theory } from '../../language/lf/theory.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { concatenate, type Piece, solveWords, type Word } from './algebra/words.js';
import { Atoms } from './atoms.js';
import { infix, type Literals, type Vocabulary } from './vocabulary.js';

/** An atom that no solution changes into text or splits up. */
function isRigid(piece: Piece<Term> | undefined): piece is Term {
  return typeof piece === 'object' && !isFlexible(piece);
}

/** `solveWords` takes every atom for unknown text. These are the clashes that come from rigid ones. */
function rigidClash(side: Word<Term>, other: Word<Term>): boolean {
  if ([0, -1].some((end) => isRigid(side.at(end)) && typeof other.at(end) === 'string')) return true;
  if (other.some((piece) => typeof piece === 'object' && isFlexible(piece))) return false;
  const hasText = (word: Word<Term>): boolean => word.some((piece) => typeof piece === 'string');
  return side.filter(isRigid).length > other.filter(isRigid).length || (hasText(side) && !hasText(other));
}

class StringTheory implements Theory {
  private readonly literals: Literals<string>;
  private readonly append: Constant;

  constructor(vocabulary: Vocabulary) {
    this.literals = vocabulary.literals({
      parse: (text) => /^"([^"]*)"$/.exec(text)?.[1],
      print: (text) => `"${text}"`,
      typeOf: () => carrier,
    });
    const carrier: Term = vocabulary.carrier('string', (index) => this.literals.term(String(index)));
    this.append = vocabulary.operator('++', carrier, infix('right', 9999), this);
  }

  simplify(term: Term): Term {
    return this.write(this.read(term, new Atoms()));
  }

  equal(left: Term, right: Term): boolean {
    const atoms = new Atoms();
    const [first, second] = [this.read(left, atoms), this.read(right, atoms)];
    return first.length === second.length && first.every((piece, i) => piece === second[i]);
  }

  unify(leftTerm: Term, rightTerm: Term, unifier: Unifier): boolean {
    const atoms = new Atoms();
    const [left, right] = [this.read(leftTerm, atoms), this.read(rightTerm, atoms)];
    const outcome = this.solve(left, right, unifier);
    return outcome ?? unifier.postpone(leftTerm, rightTerm);
  }

  /** Undefined if the equation has to wait. */
  private solve(left: Word<Term>, right: Word<Term>, unifier: Unifier): boolean | undefined {
    if (rigidClash(left, right) || rigidClash(right, left)) return false;
    for (const end of [0, -1]) {
      const [a, b] = [left.at(end), right.at(end)];
      if (!isRigid(a) || !isRigid(b)) continue;
      const rest = (word: Word<Term>): Term => this.write(word.toSpliced(end, 1));
      return unifier.equate(a, b) && unifier.equate(rest(left), rest(right));
    }
    const solution = solveWords(left, right);
    if (solution.kind === 'clash') return false;
    if (solution.kind === 'open') {
      const isReduced = solution.left.length + solution.right.length < left.length + right.length;
      return isReduced ? this.solve(solution.left, solution.right, unifier) : undefined;
    }
    let outcome: boolean | undefined = true;
    for (const [atom, word] of solution.bindings) {
      if (word.length <= 1) {
        if (!unifier.equate(atom, this.write(word))) return false;
      } else if (isFlexible(atom)) outcome = unifier.assign(atom, this.write(word));
      else outcome = rigidClash(word, [atom]) ? false : undefined;
    }
    return outcome;
  }

  private read(whole: Term, atoms: Atoms): Word<Term> {
    const pieces: Piece<Term>[] = [];
    for (const pending = [whole]; pending.length > 0;) {
      const term = headNormal(pending.pop()!);
      if (term.head === this.append) pending.push(term.args[1], term.args[0]);
      else pieces.push(this.literals.valueOf(term) ?? atoms.terms[atoms.numberOf(term)]);
    }
    return concatenate(pieces);
  }

  private write(word: Word<Term>): Term {
    if (word.length === 0) return this.literals.term('');
    return word
      .map((piece): Term => (typeof piece === 'string' ? this.literals.term(piece) : piece))
      .reduceRight((rest, piece) => constantRoot(this.append, [piece, rest]));
  }
}

export function declareStrings(vocabulary: Vocabulary): Theory {
  return new StringTheory(vocabulary);
}
