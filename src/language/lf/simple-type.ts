/** Types with their indices erased. Reconstruction finds these first, which keeps every later step terminating. */
import type { Constant } from './constant.js';
import { Tag, type Term } from './term.js';

export const enum Simple {
  Family,
  Arrow,
  Unknown,
  /** What classifies a type. */
  Type,
  /** What classifies a kind. */
  Kind,
}

export class SimpleType {
  /** The solution of an unknown. */
  value: SimpleType | undefined = undefined;

  constructor(
    readonly form: Simple,
    readonly family?: Constant,
    readonly domain?: SimpleType,
    readonly codomain?: SimpleType,
  ) {}
}

export const SIMPLE_TYPE = new SimpleType(Simple.Type);
export const SIMPLE_KIND = new SimpleType(Simple.Kind);

export function simpleArrow(domain: SimpleType, codomain: SimpleType): SimpleType {
  return new SimpleType(Simple.Arrow, undefined, domain, codomain);
}

export function solved(type: SimpleType): SimpleType {
  while (type.value) type = type.value;
  return type;
}

export function simpleTarget(type: SimpleType): SimpleType {
  for (type = solved(type); type.codomain;) type = solved(type.codomain);
  return type;
}

/** The erasure of a type or kind. */
export function erase(type: Term): SimpleType {
  if (type.tag === Tag.Pi) return simpleArrow(erase(type.args[0]), erase(type.args[1]));
  if (type.tag !== Tag.Constant) return SIMPLE_TYPE;
  return (type.head.erased ??= new SimpleType(Simple.Family, type.head.family));
}

/** The erased type of a constant as it is written, without its implicit arguments. */
export function simpleTypeOf(constant: Constant): SimpleType {
  if (constant.simpleType) return constant.simpleType;
  const { binders, implicit } = constant;
  let type = erase(constant.target);
  for (let slot = binders.length - 1; slot >= implicit; slot--) type = simpleArrow(erase(binders[slot].type), type);
  return (constant.simpleType = type);
}

function occurs(unknown: SimpleType, type: SimpleType): boolean {
  type = solved(type);
  return (
    type === unknown ||
    (type.form === Simple.Arrow && (occurs(unknown, type.domain!) || occurs(unknown, type.codomain!)))
  );
}

export function unifySimple(left: SimpleType, right: SimpleType): boolean {
  left = solved(left);
  right = solved(right);
  if (left === right) return true;
  if (left.form === Simple.Unknown) {
    if (occurs(left, right)) return false;
    left.value = right;
    return true;
  }
  if (right.form === Simple.Unknown) return unifySimple(right, left);
  if (left.form !== right.form) return false;
  if (left.form !== Simple.Arrow) return left.family === right.family;
  return unifySimple(left.domain!, right.domain!) && unifySimple(left.codomain!, right.codomain!);
}

export function printSimple(type: SimpleType): string {
  type = solved(type);
  switch (type.form) {
    case Simple.Family: {
      const { name, binders, implicit } = type.family!;
      return name + ' _'.repeat(binders.length - implicit);
    }
    case Simple.Arrow: {
      const domain = printSimple(type.domain!);
      return `${solved(type.domain!).form === Simple.Arrow ? `(${domain})` : domain} -> ${printSimple(type.codomain!)}`;
    }
    case Simple.Unknown:
      return '_';
    default:
      return type.form === Simple.Type ? 'type' : 'kind';
  }
}
