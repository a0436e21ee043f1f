/** What search records of a proof, and the term that it stands for. */
import { blanks } from '../../language/lf/arrays.js';
import { boundRoot, constantRoot, lambda, type Term } from '../../language/lf/term.js';
import type { Frame } from './frame.js';
import type { Premise, Rule } from './rule.js';

/** How one goal was reduced. `index` is the de Bruijn index of the rule, if that is a hypothesis. */
interface Inference {
  readonly rule: Rule;
  readonly frame: Frame;
  readonly index: number;
  readonly earlier: Derivation;
}

/** A goal that a domain or the table solved. */
interface GivenProof {
  readonly proof: Term;
  readonly earlier: Derivation;
}

/** The steps so far, latest first. Each comes after its parent, and after all that is under its elder siblings. */
export type Derivation = Inference | GivenProof | undefined;

/** Binds the assumptions of `premise` around a proof of its target. */
export function discharge({ assumptions, binders }: Premise, proof: Term): Term {
  return assumptions.reduceRight((body, { slot }) => lambda(binders[slot].name, body), proof);
}

/** The proof of the goal that was taken up when the derivation was `start`. Assumes that it is just complete. */
export function proofOf(derivation: Derivation, start?: Derivation): Term {
  return proofsOf(derivation, start)[0];
}

/** The proofs of the goals that were solved one after another since `start`, the latest first. */
export function proofsOf(derivation: Derivation, start?: Derivation): Term[] {
  const proofs: Term[] = [];
  for (let step = derivation; step && step !== start; step = step.earlier) {
    if ('proof' in step) {
      proofs.push(step.proof);
      continue;
    }
    const { rule, frame, index } = step;
    const args = blanks<Term>(rule.binders.length - rule.base);
    for (let premise = rule.premise; premise; premise = premise.next) {
      args[premise.slot - rule.base] = discharge(premise, proofs.pop()!);
    }
    for (let i = 0; i < args.length; i++) args[i] ??= frame.at(rule.base + i);
    proofs.push(rule.constant ? constantRoot(rule.constant, args) : boundRoot(index, args));
  }
  return proofs;
}
