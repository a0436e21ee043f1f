/** What each name meant at each point of a development, so that any declaration can be read again in its own scope. */
import { Journal } from '../language/lf/journal.js';
import { Constant } from '../language/lf/constant.js';
import { type Scope, spellingsOf } from '../language/lf/scope.js';
import { BlockLabel, type Meaning, Signature } from '../language/lf/signature.js';
import { isUpperCase } from '../language/syntax/lexer.js';
import type { Declaration, Fixity } from '../language/syntax/surface.js';

/** One meaning of a full name. It holds after the development's `mark`, until another shadows it. */
export interface NameBinding {
  readonly name: string;
  readonly meaning: Meaning;
  readonly mark: number;
}

interface FixityChange {
  readonly fixity: Fixity;
  readonly mark: number;
}

/** The last of `changes` before `mark`. They are in order. */
function indexBefore(changes: readonly { readonly mark: number }[], mark: number): number {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (changes[middle].mark < mark) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class NameHistory {
  /** In order of declaration. */
  readonly bindings: NameBinding[] = [];
  private readonly byName = new Map<string, NameBinding[]>();
  private readonly scopes: { readonly scope: Scope | undefined; readonly mark: number }[] = [];
  private readonly fixities = new Map<Meaning, FixityChange[]>();

  constructor(readonly signature: Signature) {
    const { journal } = signature;
    signature.onEnter = (scope) => journal.push(this.scopes, { scope, mark: journal.mark() });
    signature.onBind = (name, meaning) => {
      const binding = { name, meaning, mark: journal.mark() };
      journal.push(this.bindings, binding);
      this.append(this.byName, name, binding);
    };
  }

  /** To be called after each declaration that succeeds. */
  noteFixity(declaration: Declaration): void {
    if (declaration.kind === 'trustme') this.noteFixity(declaration.declaration);
    if (declaration.kind !== 'fixity') return;
    const { journal } = this.signature;
    const [meaning, { fixity }] = [this.signature.lookUp(declaration.name.name)!, declaration];
    journal.atomic(() => this.append(this.fixities, meaning, { fixity, mark: journal.mark() }));
  }

  /** What `name` meant, as written at `mark`. */
  bindingAt(name: string, mark: number, scope = this.moduleScopeAt(mark)): NameBinding | undefined {
    const fullName = scope ? scope.resolve(name, (full) => this.boundAt(full, mark) !== undefined) : name;
    return fullName === undefined ? undefined : this.boundAt(fullName, mark);
  }

  /** What the body of a definition at `mark` means by a `name` that is not yet in scope. */
  bindingAhead(name: string, mark: number): NameBinding | undefined {
    const first = this.bindingAt(name, mark) ? undefined : this.byName.get(name)?.at(0);
    return first?.meaning instanceof Constant && first.meaning.looksAhead && !isUpperCase(name) ? first : undefined;
  }

  moduleScopeAt(mark: number): Scope | undefined {
    return this.scopes[indexBefore(this.scopes, mark)]?.scope;
  }

  boundAt(fullName: string, mark: number): NameBinding | undefined {
    const bindings = this.byName.get(fullName);
    return bindings?.[indexBefore(bindings, mark)];
  }

  /** Those made from `from` on, and before `to`. */
  bindingsBetween(from: number, to: number): NameBinding[] {
    return this.bindings.slice(indexBefore(this.bindings, from) + 1, indexBefore(this.bindings, to) + 1);
  }

  /** Those that are in scope at `mark`, each under every name that it has there, the shortest first. */
  visibleAt(mark: number): { readonly binding: NameBinding; readonly names: readonly string[] }[] {
    const scope = this.moduleScopeAt(mark);
    return [...this.byName.keys()].flatMap((fullName) => {
      const binding = this.boundAt(fullName, mark);
      if (!binding || fullName.endsWith('.')) return [];
      const names = scope
        ? spellingsOf(fullName).filter((name) => this.bindingAt(name, mark, scope) === binding)
        : [fullName];
      return names.length > 0 ? { binding, names } : [];
    });
  }

  fixityAt(meaning: Meaning, mark: number): Fixity | undefined {
    const changes = this.fixities.get(meaning);
    if (changes) return changes[indexBefore(changes, mark)]?.fixity;
    return meaning instanceof BlockLabel ? undefined : meaning.fixity;
  }

  /** The names as they stood at `mark`, for parsing, reconstruction and printing. Nothing may be declared in it. */
  scopeAt(mark: number): Signature {
    return new EarlierScope(this, mark);
  }

  private append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
    const list = lists.get(key);
    if (list) this.signature.journal.push(list, item);
    else this.signature.journal.put(lists, key, [item]);
  }
}

class EarlierScope extends Signature {
  constructor(
    private readonly history: NameHistory,
    private readonly mark: number,
  ) {
    super(new Journal());
    this.scope = history.moduleScopeAt(mark);
    this.cycleSolver = history.signature.cycleSolver;
    this.literalReaders.push(...history.signature.literalReaders);
  }

  override lookUp(name: string): Meaning | undefined {
    return this.history.bindingAt(name, this.mark)?.meaning ?? super.lookUp(name);
  }

  override isShadowed(constant: Constant): boolean {
    return (this.history.bindingAt(constant.name, this.mark)?.meaning ?? constant) !== constant;
  }

  override fixityOf(name: string): Fixity | undefined {
    const binding = this.history.bindingAt(name, this.mark);
    return binding && this.history.fixityAt(binding.meaning, this.mark);
  }
}
