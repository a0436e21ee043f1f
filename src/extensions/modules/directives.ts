/** Directives as a signature keeps them for its instances: with each name resolved and each mode read. */
import type { Source } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { type BlockLabel, ResolvedName, type Signature } from '../../language/lf/signature.js';
import type { CoreDeclaration, DeclarationOf, ModeSpecification } from '../../language/syntax/surface.js';
import type { CallPattern, Name, OrderExpression } from '../../language/syntax/surface.js';
import { readMode } from '../../totality/modes/specification.js';

// prettier-ignore
const REPLAYED = [
  'mode', 'unique', 'covers', 'worlds', 'terminates', 'total', 'reduces', 'prove', 'establish', 'assert',
  'freeze', 'thaw', 'reopen', 'subord', 'deterministic', 'tabled', 'keepTable',
] as const;

export type Directive = DeclarationOf<(typeof REPLAYED)[number]>;

export function isDirective(declaration: CoreDeclaration): declaration is Directive {
  return REPLAYED.some((kind) => kind === declaration.kind);
}

/** What becomes of the names in a directive. */
interface Renaming {
  /** Undefined drops what is said about it. */
  subject(name: Name): Name | undefined;
  /** A block, or a family that is only mentioned. */
  mention(name: Name): Name;
  mode(specification: ModeSpecification): ModeSpecification | undefined;
}

function restricted(order: OrderExpression, patterns: readonly CallPattern[]): OrderExpression {
  if (order.kind !== 'argument') return { ...order, parts: order.parts.map((part) => restricted(part, patterns)) };
  const isKept = ({ name }: Name): boolean => patterns.some(({ args }) => args.some((arg) => arg?.name === name));
  return { ...order, names: order.names.filter(isKept) };
}

/** Undefined if no subject is left. */
export function renamed(directive: Directive, { subject, mention, mode }: Renaming): Directive | undefined {
  if ('modes' in directive) {
    const modes = directive.modes.flatMap((specification) => mode(specification) ?? []);
    return modes.length > 0 ? { ...directive, modes } : undefined;
  }
  if ('families' in directive) {
    const families = directive.families.flatMap((name) => subject(name) ?? []);
    return families.length > 0 ? { ...directive, families } : undefined;
  }
  if (directive.kind === 'subord') {
    const pairs = directive.pairs
      .filter((pair) => pair.some(subject))
      .map(([below, above]) => [mention(below), mention(above)] as const);
    return pairs.length > 0 ? { ...directive, pairs } : undefined;
  }
  const patterns = directive.patterns.flatMap((pattern) => {
    const family = subject(pattern.family);
    return family ? [{ ...pattern, family }] : [];
  });
  if (patterns.length === 0) return undefined;
  switch (directive.kind) {
    case 'worlds':
      return { ...directive, patterns, blocks: directive.blocks.map(mention) };
    case 'assert':
      return { ...directive, patterns };
    case 'reduces': {
      const [smaller, larger] = [directive.smaller, directive.larger].map((order) => restricted(order, patterns));
      return { ...directive, patterns, smaller, larger };
    }
    case 'prove':
    case 'establish':
      return { ...directive, patterns, order: directive.order && restricted(directive.order, patterns) };
    default:
      return { ...directive, patterns, order: restricted(directive.order, patterns) };
  }
}

/** Assumes that the directive has just succeeded. */
export function resolved(directive: Directive, signature: Signature, source: Source): Directive | undefined {
  const resolve = (name: Name): Name => new ResolvedName(signature.resolve(name, source), name);
  return renamed(directive, {
    subject: resolve,
    mention: resolve,
    mode(specification) {
      const { family, mode, names } = readMode(specification, signature, source);
      const { start, end } = specification;
      const args = mode.map((polarity, position) => ({ name: names[position] ?? '', polarity, start, end }));
      return { form: 'short', family: new ResolvedName(family, specification), args, hasImplicit: true, start, end };
    },
  });
}

export interface Counterparts {
  /** Undefined if the family is assigned, or is not the functor's own. */
  copyOf(family: Constant): Constant | undefined;
  imageOf(meaning: Constant | BlockLabel): Constant | BlockLabel;
}

/** What a `resolved` directive says of the families that an instance copies, if it says anything. */
export function forInstance(directive: Directive, instance: Counterparts): Directive | undefined {
  const meaningOf = (name: Name): Constant | BlockLabel => (name as ResolvedName).meaning;
  const subject = (name: Name): Name | undefined => {
    const copy = instance.copyOf(meaningOf(name) as Constant);
    return copy && new ResolvedName(copy, name);
  };
  return renamed(directive, {
    subject,
    mention: (name) => new ResolvedName(instance.imageOf(meaningOf(name)), name),
    mode(specification) {
      const family = specification.form === 'short' && subject(specification.family);
      return family ? { ...specification, family } : undefined;
    },
  });
}
