/** What a failed declaration of sorts leaves behind, so that what it would have allowed is blocked and not reported. */
import { Constant } from '../../language/lf/constant.js';
import { FailedName } from '../../language/lf/signature.js';
import { Tag, type Term } from '../../language/lf/term.js';
import type { CoreDeclaration } from '../../language/syntax/surface.js';
import type { Facts } from '../../totality/facts.js';
import type { SortFamily } from './sort.js';
import { SortStore } from './store.js';

function markConstant(constant: Constant, store: SortStore): void {
  if (constant.value || constant.isFamily) return;
  store.journal.add(store.unsorted, constant);
  store.journal.add(store.incomplete, constant.family);
}

function markSubject(name: string, store: SortStore): void {
  const meaning = store.signature.lookUp(name);
  const last = store.additions.at(-1);
  if (meaning instanceof Constant) markConstant(meaning, store);
  else if (last?.kind === 'class' && last.family === meaning) store.signature.bind(name, new FailedName());
}

function markSubsorting(names: readonly string[], store: SortStore): void {
  for (const sort of names.flatMap((name) => store.named(name) ?? [])) {
    store.journal.add(store.unordered, sort.refines);
    store.journal.add(store.incomplete, sort.refines);
  }
}

function markConstructors(name: string, store: SortStore): void {
  for (const constant of store.named(name)?.refines.constructors ?? []) markConstant(constant, store);
}

export function markFailed(declaration: CoreDeclaration, facts: Facts): void {
  const store = SortStore.of(facts.signature);
  if (declaration.kind === 'sorting') markSubject(declaration.subject.name, store);
  if (declaration.kind === 'subsort') markSubsorting([declaration.below.name, declaration.above.name], store);
  if (declaration.kind === 'refine') markConstructors(declaration.sorts[0].name, store);
}

/** For a declaration that does not parse, its first words must do. */
export function markUnreadable(text: string, { signature }: Facts): void {
  const store = SortStore.of(signature);
  const [first, second] = text.match(/::|<:|[^\s:]+/g) ?? [];
  if (first === undefined) return;
  if (second === '::') markSubject(first, store);
  else if (second === '<:') markSubsorting([first], store);
  else if (first === '%refine') markConstructors(second ?? '', store);
}

/** Whether a declaration that failed might have given `term` the sort `goal`. */
export function mayBeDueToFailure(
  term: Term,
  goal: SortFamily,
  { unsorted, unordered, signature }: SortStore,
): boolean {
  const isBelow = (family: Constant): boolean =>
    family === goal.refines || signature.subordination.isSubordinate(family, goal.refines);
  if ([...unordered].some(isBelow)) return true;
  const parts = new Set(unsorted.size > 0 ? [term] : []);
  for (const part of parts) {
    if (part.tag === Tag.Constant && unsorted.has(part.head)) return true;
    if (part.tag === Tag.Constant && part.head.value) parts.add(part.head.value);
    for (const arg of part.args) parts.add(arg);
  }
  return false;
}
