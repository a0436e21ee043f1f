/** A `%sig`, or the top level: what it declares, in order, and the names that it sees. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Journal } from '../../language/lf/journal.js';
import type { Scope } from '../../language/lf/scope.js';
import type { Mode, World } from '../../totality/evidence.js';
import type { Directive } from './directives.js';

/** How a constant was declared, beyond its type and value. */
export interface Manner {
  readonly isClause: boolean;
  /** A defined family that is no `%abbrev`. */
  readonly isAlias: boolean;
  /** Under `%trustme`. */
  readonly isTrusted: boolean;
  /** Set for a `%theorem`. */
  readonly statement: { readonly mode: Mode; readonly world: World } | undefined;
}

export interface DirectiveEntry {
  readonly kind: 'directive';
  readonly directive: Directive;
  readonly span: Span;
  readonly isTrusted: boolean;
  /** Whether `%trustme` made its theorems assumptions. */
  readonly isAssumed: boolean;
  /** The lemmas that the prover declared for it. */
  readonly lemmas: readonly Constant[];
}

/** What a structure copies or replays. What the prover writes is no entry. */
export type Entry =
  | { readonly kind: 'constant'; readonly constant: Constant; readonly manner: Manner }
  | { readonly kind: 'block'; readonly block: Block }
  | DirectiveEntry;

/** Change it only through the journal. */
export class Module {
  /** What the full names of its declarations start with. */
  readonly prefix: string;
  readonly entries: Entry[] = [];
  /** The constants among the entries. */
  readonly constants: Constant[] = [];
  /** The names that it declares or opens, without the prefix: of constants and blocks, and of outermost structures. */
  readonly names = new Set<string>();
  readonly structureNames = new Set<string>();
  /** Its structures, with those that they hold. */
  structureCount = 0;
  /** Its clauses and constructors for the families of other signatures. */
  readonly guests: Constant[] = [];
  scope: ModuleScope;
  isClosed = false;
  hasRequirement = false;

  /** `path` is `A.B` for a `B` inside `A`, and empty for the top level. No constant of it has an id below `firstId`. */
  constructor(
    readonly path: string,
    readonly outer: Module | undefined,
    readonly span: Span | undefined,
    readonly firstId: number,
    readonly journal: Journal,
  ) {
    this.prefix = outer ? `${path}..` : '';
    this.scope = new ModuleScope(this, outer?.scope, new Map(), []);
  }

  /** For messages. */
  get name(): string {
    return this.outer ? this.path : 'the top level';
  }

  /** Those that it includes, directly or not. */
  get included(): Module[] {
    return [...this.scope.included.values()];
  }

  /** Whether it is `other`, or includes it. */
  contains(other: Module): boolean {
    return other === this || this.scope.included.get(other.path) === other;
  }

  /** Whether the constants of `other` are visible in it. */
  sees(other: Module): boolean {
    return this.contains(other) || (this.outer?.sees(other) ?? false);
  }
}

type IsDeclared = (fullName: string) => boolean;

/** A structure that failed leaves the name `s.`, which stands for all of its names. */
function declaredIn({ prefix }: Module, name: string, isDeclared: IsDeclared): string | undefined {
  if (isDeclared(prefix + name)) return prefix + name;
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    const failed = prefix + name.slice(0, dot + 1);
    if (isDeclared(failed)) return failed;
  }
  return undefined;
}

function firstDeclaredIn(modules: readonly Module[], name: string, isDeclared: IsDeclared): string | undefined {
  for (const module of modules) {
    const found = declaredIn(module, name, isDeclared);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The scope at one point of a module. It never changes, so an editor can keep it. */
export class ModuleScope implements Scope {
  /** Where a plain name is sought, in order. */
  private readonly searched: readonly Module[];

  /** `included` is by path. `opened` are those with a bare `%open.`, each followed by those that it opens so. */
  constructor(
    readonly module: Module,
    private readonly outer: ModuleScope | undefined,
    readonly included: ReadonlyMap<string, Module>,
    private readonly opened: readonly Module[],
  ) {
    const { chain } = this;
    this.searched = [...chain.map((scope) => scope.module), ...chain.flatMap((scope) => scope.opened)];
  }

  including(other: Module, isOpened: boolean): ModuleScope {
    const included = new Map([...this.included, ...other.scope.included, [other.path, other]]);
    const opened = isOpened ? [...new Set([...this.opened, other, ...other.scope.opened])] : this.opened;
    return new ModuleScope(this.module, this.outer, included, opened);
  }

  qualify(name: string): string {
    return name.includes('..') ? name : this.module.prefix + name;
  }

  resolve(name: string, isDeclared: IsDeclared): string | undefined {
    const at = name.indexOf('..');
    if (at < 0) return firstDeclaredIn(this.searched, name, isDeclared);
    return this.visibleNamed(name.slice(0, at))?.exported(name.slice(at + 2), isDeclared);
  }

  /** As `resolve`, but among the module's own and opened names only. */
  exported(name: string, isDeclared: IsDeclared): string | undefined {
    return firstDeclaredIn([this.module, ...this.opened], name, isDeclared);
  }

  noteBound(fullName: string): void {
    const { prefix, names, journal } = this.module;
    if (prefix !== '' && fullName.startsWith(prefix)) journal.add(names, fullName.slice(prefix.length));
  }

  /** The same, but blind to the full names that start with `prefix`. */
  without(prefix: string): Scope {
    return {
      qualify: (name) => this.qualify(name),
      noteBound: (fullName) => this.noteBound(fullName),
      resolve: (name, isDeclared) => this.resolve(name, (full) => !full.startsWith(prefix) && isDeclared(full)),
    };
  }

  private get chain(): ModuleScope[] {
    return [this, ...(this.outer?.chain ?? [])];
  }

  private visibleNamed(name: string): ModuleScope | undefined {
    const { chain } = this;
    for (const { module } of chain) {
      const path = module.outer ? `${module.path}.${name}` : name;
      for (const scope of chain) {
        const found = scope.module.path === path ? scope : scope.included.get(path)?.scope;
        if (found) return found;
      }
    }
    return undefined;
  }
}
