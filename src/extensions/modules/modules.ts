/** The modules of a development. Everything is flattened into its one signature; this keeps what belongs to whom. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Journal } from '../../language/lf/journal.js';
import type { Scope } from '../../language/lf/scope.js';
import { BlockLabel, FailedName, type Signature } from '../../language/lf/signature.js';
import type { ModuleHeading } from '../../language/syntax/module-parser.js';
import type { CoreDeclaration, DeclarationOf, Fixity, Name, Opening } from '../../language/syntax/surface.js';
import type { Facts } from '../../totality/facts.js';
import { Catalogue } from './catalogue.js';
import { isDirective, resolved } from './directives.js';
import { ImplicitMorphisms } from './implicit.js';
import { type DirectiveEntry, Module } from './module.js';
import { newNameOf, openNames } from './opening.js';

/** How many declarations the structures of one development may copy in all. */
export const MOST_COPIES = 200_000;

/** Change it only through the journal. */
export class Modules {
  readonly signature: Signature;
  readonly catalogue: Catalogue;
  readonly implicits: ImplicitMorphisms;
  readonly top: Module;
  /** Where the next declaration goes. */
  current: Module;
  /** Whether any signature has a requirement. */
  hasRequirements = false;
  copies = 0;
  private readonly journal: Journal;
  /** The top level's constants are left out. */
  private readonly owners = new Map<Constant, Module>();
  /** For a family of a signature: what it has become in each structure. */
  private readonly instances = new Map<Constant, Constant[]>();

  constructor(readonly facts: Facts) {
    const { journal, signature } = facts;
    [this.journal, this.signature] = [journal, signature];
    this.catalogue = new Catalogue(journal);
    this.implicits = new ImplicitMorphisms(journal);
    this.current = this.top = new Module('', undefined, undefined, 0, journal);
  }

  get isInSignature(): boolean {
    return this.current !== this.top;
  }

  ownerOf(constant: Constant): Module {
    return this.owners.get(constant) ?? this.top;
  }

  /** The copies of `family` and the families assigned to it, then theirs, and so on. */
  instancesOf(family: Constant): Set<Constant> {
    const found = new Set(this.instances.get(family));
    for (const instance of found) for (const further of this.instances.get(instance) ?? []) found.add(further);
    return found;
  }

  /** Whether a constant, a block or a structure has this full name. */
  isNamed(fullName: string): boolean {
    const sort = this.catalogue.get(fullName)?.sort;
    return sort === 'structure' || sort === 'failed' || this.signature.lookUpFull(fullName) !== undefined;
  }

  /** The fixity that `name` has inside the signature of this name. */
  fixityIn(signatureName: string, name: string): Fixity | undefined {
    const { signature } = this;
    const found = this.catalogue.find(signatureName, this.current, ['signature']);
    if (found?.sort !== 'signature') return undefined;
    const fullName = found.module.scope.resolve(name, (full) => signature.lookUpFull(full) !== undefined);
    const meaning = signature.lookUpFull(fullName ?? '');
    return meaning instanceof BlockLabel ? undefined : meaning?.fixity;
  }

  /** Calls `work` with the names of `scope`. */
  within<Result>(scope: Scope, work: () => Result): Result {
    const { signature } = this;
    const earlier = signature.scope;
    signature.enter(scope);
    try {
      return work();
    } finally {
      signature.enter(earlier);
    }
  }

  requireTopLevel(keyword: string): void {
    if (this.isInSignature) throw new Problem('module/nesting', `${keyword} cannot stand inside a %sig`);
  }

  /** A signature that lies inside another relies on it as on an include. */
  requireSurroundings({ name, outer }: Module, user: Module, span: Span): void {
    if (!outer || user.sees(outer)) return;
    const message = `${name} lies inside ${outer.name}, which ${user.name} does not include`;
    throw new Problem('module/not-included', message, span);
  }

  open(label: Name, span: Span): void {
    this.catalogue.requireNew(label, this.current, span.source);
    const holder = this.current;
    this.catalogue.add(label.name, holder, { sort: 'signature', module: this.begin(label.name, span), span });
  }

  close(): void {
    const closed = this.current;
    if (!closed.outer) throw new Problem('module/nesting', 'this brace closes no %sig');
    this.journal.set(closed, 'isClosed', true);
    this.moveTo(closed.outer);
    this.renewVisibility([closed, ...closed.included]);
  }

  include({ signature: name, opened }: DeclarationOf<'include'>, source: Source): void {
    const { current } = this;
    const module = this.catalogue.signature(name, current, source);
    this.requireSurroundings(module, current, source.span(name));
    const added = [module, ...module.included].filter((other) => !current.sees(other));
    this.journal.set(current, 'scope', current.scope.including(module, opened?.length === 0));
    this.moveTo(current);
    this.renewVisibility(added);
    const { scope } = module;
    openNames(opened ?? [], { title: name.name, resolve: (...args) => scope.exported(...args) }, source, this);
  }

  /** Keeps what a declaration inside a signature has just done. There were `constantCount` constants before it. */
  record(
    declaration: CoreDeclaration,
    constantCount: number,
    how: Pick<DirectiveEntry, 'span' | 'isTrusted' | 'isAssumed'>,
  ): void {
    const { signature } = this;
    const constants = signature.constants.slice(constantCount);
    if (isDirective(declaration)) {
      for (const constant of constants) this.own(constant);
      const directive = resolved(declaration, signature, how.span.source);
      const lemmas = constants.filter(({ isFamily }) => isFamily);
      if (directive) this.journal.push(this.current.entries, { kind: 'directive', directive, lemmas, ...how });
    } else if (declaration.kind === 'block') this.admitBlock(signature.blocks.at(-1)!);
    else for (const constant of constants) this.admit(constant, how.isTrusted);
  }

  /** Makes the constant that was just declared an entry of the present signature. */
  admit(constant: Constant, isTrusted: boolean): void {
    if (!this.isInSignature) return;
    const { current, facts, journal } = this;
    const world = facts.statedWorlds.get(constant);
    const manner = {
      isClause: constant.predicate.clauses.at(-1) === constant,
      isAlias: facts.aliases.get(constant.family) === constant,
      isTrusted,
      statement: world && { mode: facts.modesOf(constant)[0], world },
    };
    this.own(constant);
    journal.push(current.constants, constant);
    journal.push(current.entries, { kind: 'constant', constant, manner });
  }

  admitBlock(block: Block): void {
    if (this.isInSignature) this.journal.push(this.current.entries, { kind: 'block', block });
  }

  /** A copy inherits the marks of failure, so that an error in a functor is not reported for each instance. */
  noteInstance(family: Constant, copy: Constant): void {
    const { facts, instances, journal } = this;
    if (!instances.has(family)) journal.put(instances, family, []);
    journal.push(instances.get(family)!, copy.family);
    const { failed, failedReductions, failedUniqueness, failedWorlds, incomplete } = facts;
    for (const marked of copy.value ? [] : [failed, failedReductions, failedUniqueness, failedWorlds, incomplete])
      if (marked.has(family)) journal.add(marked, copy);
  }

  /** To be called before `domain` is copied. */
  countInstance({ name, entries, names, structureCount }: Module): void {
    const size = Math.max(entries.length, names.size) + structureCount;
    this.journal.set(this as Modules, 'copies', this.copies + size);
    if (this.copies <= MOST_COPIES) return;
    throw new Problem('limit/instances', `the structures would copy more than ${MOST_COPIES} declarations`, undefined, {
      notes: [
        `${name} has ${size}, with those of its own structures. Signatures that each instantiate the one before twice grow exponentially. %include shares a signature without copying it.`,
      ],
      cause: 'copies',
    });
  }

  /** Whether a `%total` that finds cases missing makes `family` a requirement. */
  mayRequire(family: Constant): boolean {
    return this.isInSignature && this.ownerOf(family) === this.current && family.clauses.length === 0;
  }

  noteRequirement(): void {
    this.journal.set(this.current, 'hasRequirement', true);
    this.journal.set(this as Modules, 'hasRequirements', true);
  }

  /** After a module declaration has failed: blocks what would use it, and keeps the braces matched. */
  markFailed({ kind, label, opened }: ModuleHeading & { readonly opened?: readonly Opening[] }, span: Span): void {
    const { catalogue, current, signature } = this;
    const isNew = label !== undefined && !catalogue.has(label.name, current);
    if (isNew) catalogue.add(label.name, current, { sort: 'failed', span });
    if (isNew && kind === 'struct') {
      this.moveTo(current);
      signature.bind(`${label.name}.`, new FailedName());
    }
    for (const opening of opened ?? []) signature.bind(newNameOf(opening).name, new FailedName());
    // No name has a % in it.
    if (kind === 'sig') this.begin(`${label?.name ?? ''}%${this.journal.mark()}`, span);
    if (kind === 'close' && this.isInSignature) this.close();
  }

  private begin(name: string, span: Span): Module {
    const { current, signature, journal } = this;
    const path = current.outer ? `${current.path}.${name}` : name;
    this.moveTo(new Module(path, current, span, signature.constants.length, journal));
    return this.current;
  }

  private moveTo(module: Module): void {
    this.journal.set(this as Modules, 'current', module);
    this.signature.enter(module.scope);
  }

  private own(constant: Constant): void {
    const { current, journal } = this;
    journal.put(this.owners, constant, current);
    const isGuest = [constant.predicate, constant.family].some((family) => this.ownerOf(family) !== current);
    if (isGuest && !constant.isFamily) journal.push(current.guests, constant);
  }

  /** To be called when `modules` have come into sight, or may have gone out of it. */
  private renewVisibility(modules: readonly Module[]): void {
    const guests = modules.flatMap((module) => module.guests);
    for (const family of new Set(guests.flatMap((guest) => [guest.predicate, guest.family]))) {
      const home = this.ownerOf(family);
      const isHidden = (constant: Constant): boolean => {
        const owner = this.ownerOf(constant);
        return !home.sees(owner) && !this.current.sees(owner);
      };
      this.signature.hide(family, [...family.constructors, ...family.clauses].filter(isHidden));
    }
  }
}
