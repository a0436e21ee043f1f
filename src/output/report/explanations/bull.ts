/** Files in Bull's language. */
import type { Explained, Explanations } from './explained.js';

function inBull(text: string): Pick<Explained, 'files' | 'command'> {
  return { files: { 'example.bull': text }, command: ['verify', 'example.bull'] };
}

export const BULL: Explanations = {
  'bull/essence': {
    summary: 'Two terms that must have one essence do not',
    cause: `The essence of a term is the untyped term that is left without its types, pairs, projections, injections and
      coercions. The halves of a strong pair must have the same, and so must the branches of a strong sum. The body of
      an sfun must have the essence of its variable.`,
    ...inBull('Axiom (a b : Type) (x : a) (y : b).\nDefinition both : a & b := <x, y>.\n'),
    fix: 'Build both terms in the same way from the same constants. Give a constant an intersection type to use it in both.',
  },
  'bull/subtype': {
    summary: 'A coercion does not lead to a supertype',
    cause: '`coe T M` needs the type of M to be a subtype of T. Both must be known where the coercion stands.',
    ...inBull('Axiom (a b : Type) (u : a | b).\nDefinition left := coe a u.\n'),
    fix: 'Correct the target, or take the union apart with smatch. State the types of the variables in M.',
  },
  'bull/duplicate': {
    summary: 'A name is declared twice in Bull',
    cause: 'No constant may hide another. For that reason a file with declarations can be loaded only once.',
    ...inBull('Axiom a : Type.\nAxiom a : Type.\n'),
    fix: 'Rename one of the two, or remove the second Load.',
  },
  'bull/load-cycle': {
    summary: 'A Bull file loads itself',
    cause: 'A Load leads, directly or through other files, to a file that has not ended yet.',
    ...inBull('Load "example.bull".\n'),
    fix: 'Move what both files need into a third, and load that first.',
  },
  'bull/lemma': {
    summary: 'A Lemma has no proof',
    cause: 'Bull reserves Lemma for proofs by tactics, which it does not have.',
    ...inBull('Axiom a : Type.\nLemma same : a -> a.\n'),
    fix: 'Write a Definition with the proof as its body, or an Axiom.',
  },
  'bull/quit': {
    summary: 'Commands follow Quit',
    cause: 'Quit ends the file that it is in. This warning says that the verdict does not cover the rest.',
    ...inBull('Quit.\nAxiom a : Type.\n'),
    fix: 'Remove the Quit, or put the rest in a comment.',
  },
  'limit/bull': {
    summary: 'A Bull command takes too many steps',
    cause: `Each command has 20 million steps. Normal forms and subtyping problems can be exponentially large, and with
      relevant arrows an essence may have no normal form. This says nothing on whether the command is right.`,
    ...inBull(`Axiom (d : Type) (fold : (d -> d) >> d) (unfold : d >> d -> d).
Definition self := fold (fun x => unfold x x).
Compute unfold self self.
`),
    fix: 'Compute a smaller term, or split a coercion into several.',
  },
};
