/** Expressions between the two phases of reconstruction: names are resolved and simple types are known. */
import type { Range } from '../diagnostics/source.js';
import { blanks } from '../lf/arrays.js';
import type { Constant } from '../lf/constant.js';
import { erase, SIMPLE_TYPE, simpleArrow, type SimpleType } from '../lf/simple-type.js';
import { constantRoot, type Term } from '../lf/term.js';

/** An upper-case name that nothing declares or binds. */
export interface FreeVariable {
  readonly name: string;
  /** Its first occurrence. */
  readonly range: Range;
  readonly simple: SimpleType;
  /** Set when the second phase first meets it, at `range`. The term and the type are closed. */
  exact: { readonly term: Term; readonly type: Term; readonly range: Range } | undefined;
}

export interface BoundVariable {
  readonly name: string | undefined;
  readonly range: Range;
  /** How many variables are bound outside it. */
  readonly level: number;
  readonly simple: SimpleType;
  readonly annotation: Draft | undefined;
}

export type Draft =
  | { readonly kind: 'constant'; readonly range: Range; readonly constant: Constant }
  | { readonly kind: 'bound'; readonly range: Range; readonly variable: BoundVariable }
  | { readonly kind: 'free'; readonly range: Range; readonly variable: FreeVariable }
  | { readonly kind: 'type'; readonly range: Range }
  /** `denotes` matters only if the hole stands for a type. */
  | { readonly kind: 'hole'; readonly range: Range; readonly classifier: SimpleType; readonly denotes: SimpleType }
  | { readonly kind: 'apply'; readonly range: Range; readonly head: Draft; readonly args: readonly Draft[] }
  | { readonly kind: 'arrow'; readonly range: Range; readonly domain: Draft; readonly codomain: Draft }
  | { readonly kind: 'pi' | 'lambda'; readonly range: Range; readonly variable: BoundVariable; readonly body: Draft }
  | { readonly kind: 'ascription'; readonly range: Range; readonly term: Draft; readonly type: Draft };

/** The simple type that a type or kind erases to; for a family, that of its instances. Undefined for an object. */
export function denotation(draft: Draft): SimpleType | undefined {
  switch (draft.kind) {
    case 'constant':
      return draft.constant.isFamily ? erase(draft.constant.value ?? constantRoot(draft.constant)) : undefined;
    case 'type':
      return SIMPLE_TYPE;
    case 'hole':
      return draft.denotes;
    case 'apply':
      return denotation(draft.head);
    case 'arrow':
      return simpleArrow(denotation(draft.domain)!, denotation(draft.codomain)!);
    case 'pi':
      return simpleArrow(draft.variable.simple, denotation(draft.body)!);
    case 'lambda':
      return denotation(draft.body);
    case 'ascription':
      return denotation(draft.term);
    default:
      return undefined;
  }
}

/** Where each leading Π or arrow of a type has its domain, and then where its target is. */
export function spineRanges(draft: Draft): Range[] {
  const ranges = blanks<Range>(0);
  while (draft.kind === 'pi' || draft.kind === 'arrow') {
    ranges.push(bare(draft.kind === 'arrow' ? draft.domain.range : draft.variable.range));
    draft = draft.kind === 'arrow' ? draft.codomain : draft.body;
  }
  ranges.push(bare(draft.range));
  return ranges;
}

/** A range that is kept with a constant must not keep its expression alive. */
function bare({ start, end }: Range): Range {
  return { start, end };
}
