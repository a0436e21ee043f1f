/** What people type for Twelf's syntax. To Twelf each is an ordinary name, so this holds only where it is undeclared. */

const ARROW = /->|<-|[→⟶⇒⟹←⟵⇐⟸]/u;

const SPELLINGS: readonly (readonly [pattern: RegExp, advice: string])[] = [
  [/^([→⟶⇒⟹⊃]|=>|-->|==>)$/u, 'Twelf writes this arrow as ->.'],
  [/^([←⟵⇐⟸]|<--|<==)$/u, 'Twelf writes this arrow as <-.'],
  [/^[λ\\]/u, 'Twelf writes a function as [x] M, or as [x:A] M.'],
  [/^[Π∏]/u, 'Twelf writes a dependent function type as {x:A} B.'],
  [/^∀/u, 'Twelf writes "for all" as {x:A} B, and in a %theorem as forall {x:A}.'],
  [/^[∃Σ]/u, 'Twelf has no such type. What exists is an output of a %mode, or follows exists in a %theorem.'],
  [/^[∧×]$/u, 'Twelf has no such type. Give each premise an arrow of its own: C <- A <- B.'],
  [/^[≤⩽]$/u, 'In a %reduces, Twelf writes this as <=.'],
  [/^[≔≝]$/u, 'Twelf writes a definition as c : A = M.'],
  [/^[∶：∈]$/u, 'Twelf writes "has the type" as a plain colon.'],
  [/^([★⋆]|Type)$/u, 'Twelf writes the kind of types as type.'],
  [/,/u, 'A comma is part of a name. Arguments are separated by spaces alone: plus M N P.'],
];

/** How Twelf spells what `name` was probably meant for. */
export function twelfSpelling(name: string): string | undefined {
  const advice = SPELLINGS.find(([pattern]) => pattern.test(name))?.[1];
  if (advice || !ARROW.test(name)) return advice;
  const spaced = name.replace(/->|[→⟶⇒⟹]/gu, ' -> ').replace(/<-|[←⟵⇐⟸]/gu, ' <- ');
  return `This is read as one name. If an arrow is meant, write it with spaces around it: ${spaced.trim()}`;
}

/** What follows the last arrow within `name`. */
export function afterArrow(name: string): string | undefined {
  return name.split(ARROW).slice(1).at(-1);
}

/** Whether `name` starts a comment in some other language. */
export function opensComment(name: string): boolean {
  return /^(\/\/|\/\*|--|#|;)/.test(name);
}

/** If `text` ends as `λx. ` or `∀x:A. ` does, the name that the binder is read as. */
export function binderBefore(text: string): string | undefined {
  return /(?<=^|[\s([{:])([λ\\Π∏∀∃Σ][^\s.:()[\]{}]*)[^.λ\\Π∏∀∃Σ]*\.\s+$/u.exec(text)?.[1];
}
