/** Bull's terms and commands as they are written. Each binder has one name: the parser takes groups apart. */
import type { Span } from '../../language/diagnostics/source.js';

export interface Name {
  readonly name: string;
  readonly span: Span;
}

export interface Parameter extends Name {
  readonly type: Syntax | undefined;
}

/** What `Definition` and `let` say. The parameters are already bound in `type` and `value`. */
export interface Defined extends Parameter {
  readonly value: Syntax;
}

export interface Branch {
  readonly parameter: Parameter;
  readonly body: Syntax;
}

type Form =
  | { readonly kind: 'type' }
  | { readonly kind: 'hole' }
  | { readonly kind: 'name'; readonly name: string }
  | ({ readonly kind: 'product'; readonly isRelevant: boolean } & Branch)
  | ({ readonly kind: 'lambda'; readonly isRelevant: boolean } & Branch)
  | { readonly kind: 'let'; readonly defined: Defined; readonly body: Syntax }
  | { readonly kind: 'proj_l' | 'proj_r'; readonly operand: Syntax }
  | {
      readonly kind: 'apply' | '&' | '|' | 'pair' | 'inj_l' | 'inj_r' | 'coe';
      readonly left: Syntax;
      readonly right: Syntax;
    }
  | {
      readonly kind: 'match';
      readonly subject: Syntax;
      readonly alias: Name | undefined;
      readonly result: Syntax | undefined;
      readonly branches: readonly [Branch, Branch];
    };

export type Syntax = Form & { readonly span: Span };

export type SyntaxOf<Kind extends Syntax['kind']> = Syntax & { readonly kind: Kind };

/** The name of the variable of `A -> B`, which no text can mention. */
export const NAMELESS = '';

export interface Group {
  readonly names: readonly Name[];
  readonly type: Syntax;
}

export type Command =
  | { readonly kind: 'Axiom' | 'Lemma'; readonly groups: readonly Group[] }
  | { readonly kind: 'Definition'; readonly defined: Defined }
  | { readonly kind: 'Compute'; readonly term: Syntax }
  | { readonly kind: 'Print'; readonly names: readonly Name[] }
  | { readonly kind: 'Load'; readonly path: Name }
  /** The goal is a product over its context. */
  | { readonly kind: 'Add'; readonly goal: Syntax }
  | { readonly kind: 'Unify'; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'Printall' | 'Help' | 'Quit' | 'Show' | 'Meta' | 'End_meta' };
