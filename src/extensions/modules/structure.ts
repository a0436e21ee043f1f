/** `%struct`: copies a signature's declarations, and has its directives checked again among the copies. */
import type { Span } from '../../language/diagnostics/source.js';
import { type Binder, type Block, Constant, type ConstantDescription } from '../../language/lf/constant.js';
import { expandBinders } from '../../language/lf/expansion.js';
import { openType } from '../../language/lf/scheme.js';
import { withoutSignature } from '../../language/lf/scope.js';
import { BlockLabel, ExtensionName, FailedName, type Meaning } from '../../language/lf/signature.js';
import { firstNonStrict } from '../../language/lf/strictness.js';
import { apply, expand } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, Tag, TYPE } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { DeclarationOf } from '../../language/syntax/surface.js';
import type { Listed } from './catalogue.js';
import { type Counterparts, forInstance } from './directives.js';
import { readMorphism } from './links.js';
import { Mapping } from './mapping.js';
import type { DirectiveEntry, Manner } from './module.js';
import type { Modules } from './modules.js';
import { isSameScheme, slotsOf, type Valued } from './morphism.js';
import { openNames } from './opening.js';

/** The checks that a copy must pass, which are those of any declaration. Each span has its chain of `%struct` lines. */
export interface Checker {
  declareConstant(description: ConstantDescription & { readonly span: Span }, manner: Manner): Constant;
  declareBlock(block: Block & { readonly span: Span }): void;
  /** Runs the directive as a step of its own, which reports its errors and recovers from them. */
  replay(entry: DirectiveEntry): void;
}

/** With every Π of its type as a binder. A value may drop a variable, so which are `unused` is found anew. */
function flattened(translated: Valued, implicit: number): Valued {
  const { binders, target, variables } = openType(translated.target, translated.binders);
  const used = new Set<number>();
  for (const type of [...binders.map((binder) => binder.type), target]) forEachSlot(type, (slot) => used.add(slot));
  return {
    binders: binders.map((binder, slot): Binder => ({ ...binder, unused: slot >= implicit && !used.has(slot) })),
    target,
    value: translated.value && apply(translated.value, variables),
  };
}

/** Only an injective definition with a rigid, atomic value may be unfolded lazily. */
function mustBeExpanded(definition: Valued): boolean {
  const { value } = definition;
  return value !== undefined && (value.tag !== Tag.Constant || firstNonStrict(definition, value) >= 0);
}

class Instance implements Counterparts {
  private readonly copies = new Map<Constant, Constant>();
  private readonly blocks = new Map<Block, Block>();
  private structures: Map<string, Listed> | undefined = undefined;

  /** The full names of the copies start with `prefix`. */
  constructor(
    private readonly mapping: Mapping,
    private readonly prefix: string,
    private readonly span: Span,
    private readonly modules: Modules,
    private readonly checker: Checker,
  ) {}

  copyEntries(): void {
    for (const entry of this.mapping.domain.entries) {
      this.modules.facts.checkpoint?.();
      if (entry.kind === 'constant') this.copyConstant(entry.constant, entry.manner);
      else if (entry.kind === 'block') this.copyBlock(entry.block);
      else this.replay(entry);
    }
    this.mapping.finish();
  }

  /** The names that the domain opens, and those of its unions, its structures and its failed declarations. */
  copyNames(label: string): void {
    const { mapping, modules, copies, span } = this;
    const { signature, catalogue } = modules;
    const { domain, codomain } = mapping;
    for (const name of domain.names) {
      const meaning = this.counterpartOf(signature.lookUpFull(domain.prefix + name)!, this.prefix + name);
      if (meaning && meaning !== signature.lookUpFull(this.prefix + name)) signature.bind(this.prefix + name, meaning);
    }
    const inner = (name: string): Listed | undefined => this.innerStructure(name);
    catalogue.add(label, codomain, {
      sort: 'structure',
      morphism: mapping,
      copyOf: (own) => copies.get(own)!,
      inner,
      span,
    });
  }

  copyOf(family: Constant): Constant | undefined {
    const copy = this.copies.get(family);
    return copy?.abbreviation ? undefined : copy;
  }

  imageOf(meaning: Constant | BlockLabel): Constant | BlockLabel {
    if (meaning instanceof BlockLabel) return this.labelFor(meaning, this.nameFor(meaning.name));
    const image = this.mapping.image(meaning);
    return image instanceof Constant ? image : familyOf(image);
  }

  private nameFor(original: string): string {
    return this.prefix + withoutSignature(original);
  }

  private spanFor(original: Span | undefined): Span {
    return { ...(original ?? this.span), via: [...(original?.via ?? []), this.span] };
  }

  private copyConstant(constant: Constant, manner: Manner): void {
    const { mapping, modules } = this;
    const { journal, signature } = modules.facts;
    const { implicit, targetRange } = constant;
    const translated = mapping.valued(constant);
    const scheme = flattened(translated, implicit);
    const isAssigned = !constant.value && scheme.value !== undefined;
    const abbreviation = isAssigned || constant.abbreviation || mustBeExpanded(scheme);
    const [name, span] = [this.nameFor(constant.name), this.spanFor(constant.span)];
    const description = { ...scheme, name, implicit, abbreviation, span, targetRange };
    const copy = isAssigned ? signature.abbreviate(description) : this.declare(description, manner);
    if (constant.fixity) journal.set(copy, 'fixity', constant.fixity);
    if (constant.names) journal.set(copy, 'names', constant.names);
    modules.admit(copy, manner.isTrusted);
    this.copies.set(constant, copy);
    if (constant.isFamily) modules.noteInstance(constant, copy);
    if (abbreviation) mapping.setImage(constant, translated.value!);
    else if (translated.target.tag !== Tag.Pi) mapping.setImage(constant, copy);
    else {
      const own = slotsOf(translated.binders);
      mapping.setImage(
        constant,
        expand(translated.target, (further) => constantRoot(copy, [...own, ...further])),
      );
    }
  }

  private declare(description: ConstantDescription & { readonly span: Span }, manner: Manner): Constant {
    const { statement } = manner;
    const world = statement?.world.map((block) => this.translated(block)) ?? [];
    return this.checker.declareConstant(description, { ...manner, statement: statement && { ...statement, world } });
  }

  private translated(block: Block): Block & { readonly span: Span } {
    const { binders } = flattened(this.mapping.typeOf({ binders: block.binders, target: TYPE }), 0);
    const { some } = block;
    return { name: this.nameFor(block.name), binders: expandBinders(binders), some, span: this.spanFor(block.span) };
  }

  private copyBlock(block: Block, copy = this.translated(block)): Block {
    this.checker.declareBlock(copy);
    this.modules.admitBlock(copy);
    this.blocks.set(block, copy);
    return copy;
  }

  /** A block from outside the domain is shared, unless it mentions an include that is mapped. */
  private blockFor(block: Block): Block {
    const known = this.blocks.get(block);
    if (known) return known;
    const copy = this.translated(block);
    const isUnchanged = isSameScheme({ ...block, target: TYPE }, { ...copy, target: TYPE });
    return isUnchanged ? block : this.copyBlock(block, copy);
  }

  private labelFor({ blocks, span }: BlockLabel, name: string): BlockLabel {
    const copies = blocks.map((block) => this.blockFor(block));
    const declared = this.modules.signature.lookUpFull(name);
    const isDeclared = declared instanceof BlockLabel && copies.length === 1 && declared.blocks[0] === copies[0];
    return isDeclared ? declared : new BlockLabel(name, copies, this.spanFor(span));
  }

  /** The prover starts afresh, since its proof for the functor may lean on a parameter type being empty. */
  private replay(entry: DirectiveEntry): void {
    const directive = forInstance(entry.directive, this);
    if (!directive) return;
    this.checker.replay({ ...entry, directive, span: this.spanFor(entry.span) });
    for (const lemma of entry.lemmas) this.matchLemma(lemma, entry.lemmas);
  }

  /** The functor may name a lemma that the prover found. It means the one with that name and statement in the new proof. */
  private matchLemma(lemma: Constant, lemmas: readonly Constant[]): void {
    const { copies, mapping, modules } = this;
    const again = modules.signature.lookUpFull(this.nameFor(lemma.name));
    if (!(again instanceof Constant) || again.binders.length !== lemma.binders.length) return;
    const families = lemma.binders.map(({ type }) => familyOf(type));
    if (families.some((family) => lemmas.includes(family) && !copies.has(family))) return;
    if (!isSameScheme(again, mapping.typeOf(lemma))) return;
    mapping.setImage(lemma, again);
    copies.set(lemma, again);
    modules.noteInstance(lemma, again);
  }

  private counterpartOf(meaning: Meaning, name: string): Meaning | undefined {
    const { modules, mapping } = this;
    const { declarations } = modules.signature.generated;
    if (meaning instanceof FailedName || meaning instanceof ExtensionName) return meaning;
    if (meaning instanceof BlockLabel)
      return meaning.blocks.some((block) => declarations.has(block)) ? undefined : this.labelFor(meaning, name);
    const owner = modules.ownerOf(meaning);
    if (owner === mapping.domain) return this.copies.get(meaning);
    return mapping.isMapped(owner) ? undefined : meaning;
  }

  /** Undefined for one that the domain has only opened. */
  private innerStructure(name: string): Listed | undefined {
    const { mapping, copies, structures } = this;
    const known = structures?.get(name);
    if (known) return known;
    const original = this.modules.catalogue.get(mapping.domain.prefix + name);
    if (original?.sort === 'failed') return original;
    if (original?.sort !== 'structure' || original.morphism.codomain !== mapping.domain) return undefined;
    const spanOfCopy = (): Span => this.spanFor(original.span);
    const copy: Listed = {
      sort: 'structure',
      morphism: original.morphism.followedBy(mapping),
      copyOf: (constant) => copies.get(original.copyOf(constant))!,
      inner: (further) => this.innerStructure(`${name}.${further}`),
      get span(): Span {
        return spanOfCopy();
      },
    };
    (this.structures ??= new Map()).set(name, copy);
    return copy;
  }
}

function readMapping({ body }: DeclarationOf<'struct'>, prefix: string, span: Span, modules: Modules): Mapping {
  const { current, catalogue } = modules;
  const scope = current.scope.without(prefix);
  if ('morphism' in body) {
    const morphism = readMorphism(body.morphism, current, span.source, modules);
    const mapping = new Mapping(morphism.domain, current, span, scope, modules);
    mapping.assignAll(morphism);
    return mapping;
  }
  const mapping = new Mapping(catalogue.signature(body.domain, current, span.source), current, span, scope, modules);
  mapping.read(body.assignments, body.domain);
  return mapping;
}

export function declareStructure(
  declaration: DeclarationOf<'struct'>,
  span: Span,
  modules: Modules,
  checker: Checker,
): void {
  const { label, opened, isImplicit } = declaration;
  const { current } = modules;
  const { source } = span;
  modules.catalogue.requireNew(label, current, source);
  const prefix = `${current.prefix}${label.name}.`;
  const mapping = readMapping(declaration, prefix, span, modules);
  const { domain } = mapping;
  modules.countInstance(domain);
  const instance = new Instance(mapping, prefix, span, modules, checker);
  instance.copyEntries();
  instance.copyNames(label.name);
  if (isImplicit) modules.implicits.add(mapping, source.span(label));
  if (!opened) return;
  const resolve = (name: string, isDeclared: (fullName: string) => boolean): string | undefined =>
    current.scope.exported(`${label.name}.${name}`, isDeclared);
  const all = [...domain.names, ...domain.structureNames].filter((name) => !name.includes('.'));
  const everything = all
    .filter((name) => resolve(name, (full) => modules.isNamed(full)))
    .map((name) => ({ name: { ...label, name }, alias: undefined }));
  openNames(opened.length > 0 ? opened : everything, { title: label.name, resolve }, source, modules);
}
