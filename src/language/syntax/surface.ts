/** The trees that the parser builds. Operators are resolved; names are not. */
import type { Range } from '../diagnostics/source.js';

export interface Name extends Range {
  readonly name: string;
}

export interface Identifier extends Name {
  readonly kind: 'identifier';
  /** Starts with `A`–`Z` or `_`, and so may be a free variable. A string literal keeps its quotes in `name`. */
  readonly upperCase: boolean;
}

/** `x`, `x:A`, `_` or `_:A`. The name of `_` is undefined. */
export interface Binding extends Range {
  readonly name: string | undefined;
  readonly type: Expression | undefined;
  /** Set for `x::S`, which has no `type`. */
  readonly sort?: SortExpression;
}

/** A parenthesised expression keeps the range of its content. */
export type Expression = Range &
  (
    | Identifier
    | { readonly kind: 'type' }
    | { readonly kind: 'hole' }
    | { readonly kind: 'apply'; readonly head: Expression; readonly args: readonly Expression[] }
    | { readonly kind: 'arrow'; readonly domain: Expression; readonly codomain: Expression }
    | { readonly kind: 'pi' | 'lambda'; readonly binding: Binding; readonly body: Expression }
    | { readonly kind: 'ascription'; readonly term: Expression; readonly type: Expression }
    | { readonly kind: 'sorted'; readonly term: Identifier; readonly sort: SortExpression }
  );

/** A sort or a class. `top` is `#`, `omitted` is `_`, and `class` is the word `sort`. */
export type SortExpression = Range &
  (
    | { readonly kind: 'top' }
    | { readonly kind: 'omitted' }
    | { readonly kind: 'class' }
    | { readonly kind: 'atomic'; readonly head: Name; readonly args: readonly Expression[] }
    | { readonly kind: 'arrow'; readonly domain: SortExpression; readonly codomain: SortExpression }
    | { readonly kind: 'pi'; readonly binding: Binding; readonly body: SortExpression }
    | { readonly kind: 'intersection'; readonly parts: readonly SortExpression[] }
  );

/** `s << a :: L`, `s <: t`, `c :: S` and `%refine s t…`. */
export type SortDeclaration = Range &
  (
    | {
        readonly kind: 'refinement';
        readonly name: Name;
        readonly family: Name;
        readonly sortClass: SortExpression | undefined;
      }
    | { readonly kind: 'subsort'; readonly below: Name; readonly above: Name }
    | { readonly kind: 'sorting'; readonly subject: Name; readonly sort: SortExpression }
    | { readonly kind: 'refine'; readonly sorts: readonly Name[] }
  );

export type Fixity =
  | { readonly kind: 'infix'; readonly precedence: number; readonly associativity: 'left' | 'right' | 'none' }
  | { readonly kind: 'prefix' | 'postfix'; readonly precedence: number };

export type Polarity = '+' | '-' | '-1' | '*';

/** `a +X -Y`, or `+{X:A} -{Y:B} a X Y`. */
export type ModeSpecification = Range &
  (
    | {
        readonly form: 'short';
        readonly family: Name;
        readonly args: readonly (Name & { readonly polarity: Polarity })[];
        /** Set if `args` has the implicit arguments too, as no source text does. Those without a name have an empty one. */
        readonly hasImplicit?: true;
      }
    | {
        readonly form: 'full';
        readonly bindings: readonly (Binding & { readonly polarity: Polarity })[];
        readonly target: Expression;
      }
  );

/** `(a X _ Y)`. An argument `_` is undefined. */
export interface CallPattern extends Range {
  readonly family: Name;
  readonly args: readonly (Name | undefined)[];
  /** As in `%prove name.`, which says nothing of the arguments. */
  readonly isNameOnly?: true;
}

/** `X`, `(X Y)` for mutual families, `{O …}` or `[O …]`. */
export type OrderExpression = Range &
  (
    | { readonly kind: 'argument'; readonly names: readonly Name[] }
    | { readonly kind: 'lexicographic' | 'simultaneous'; readonly parts: readonly OrderExpression[] }
  );

export interface BlockExpression {
  readonly some: readonly Binding[];
  readonly entries: readonly Binding[];
}

/** `A`, or `X : A`, where `X` names the proof term. */
export interface Query extends Range {
  readonly proofName: Name | undefined;
  readonly goal: Expression;
}

/** `%define c = X : A`. The name of `_` is undefined. */
export interface Define extends Range {
  readonly name: Name | undefined;
  readonly value: Expression;
  readonly type: Expression | undefined;
}

/** A count of solutions or tries; undefined for `*`. */
export type Count = number | undefined;

/** A declaration that is not one of modules. The range runs from the first token to the closing full stop. */
export type CoreDeclaration = Range &
  (
    | { readonly kind: 'constant'; readonly name: Name; readonly type: Expression }
    | {
        readonly kind: 'definition';
        readonly use: 'plain' | 'abbreviation' | 'clause';
        /** Undefined for `_ : A = M`. */
        readonly name: Name | undefined;
        readonly type: Expression | undefined;
        readonly value: Expression;
      }
    | { readonly kind: 'fixity'; readonly name: Name; readonly fixity: Fixity }
    | {
        readonly kind: 'name';
        readonly family: Name;
        readonly existential: readonly string[];
        readonly universal: readonly string[];
      }
    | { readonly kind: 'mode' | 'unique' | 'covers'; readonly modes: readonly ModeSpecification[] }
    | ({ readonly kind: 'block'; readonly name: Name } & BlockExpression)
    | { readonly kind: 'union'; readonly name: Name; readonly blocks: readonly Name[] }
    | { readonly kind: 'worlds'; readonly blocks: readonly Name[]; readonly patterns: readonly CallPattern[] }
    | {
        readonly kind: 'terminates' | 'total';
        readonly order: OrderExpression;
        readonly patterns: readonly CallPattern[];
      }
    | {
        readonly kind: 'reduces';
        readonly smaller: OrderExpression;
        readonly relation: '<' | '<=' | '=';
        readonly larger: OrderExpression;
        readonly patterns: readonly CallPattern[];
      }
    | {
        readonly kind: 'freeze' | 'thaw' | 'reopen' | 'deterministic' | 'compile' | 'tabled' | 'keepTable';
        readonly families: readonly Name[];
      }
    | { readonly kind: 'subord'; readonly pairs: readonly (readonly [below: Name, above: Name])[] }
    | { readonly kind: 'trustme'; readonly declaration: CoreDeclaration }
    | { readonly kind: 'query' | 'querytabled'; readonly expected: Count; readonly tries: Count; readonly query: Query }
    | {
        readonly kind: 'solve';
        readonly defines: readonly Define[];
        readonly name: Name | undefined;
        readonly goal: Expression;
      }
    | {
        readonly kind: 'theorem';
        readonly name: Name;
        readonly contexts: readonly BlockExpression[];
        readonly implicit: readonly Binding[];
        readonly forall: readonly Binding[];
        /** Those of `exists*`. */
        readonly implicitExists: readonly Binding[];
        readonly exists: readonly Binding[];
      }
    | {
        readonly kind: 'prove' | 'establish';
        readonly depth: number | undefined;
        /** Undefined if the prover is to find it. */
        readonly order: OrderExpression | undefined;
        readonly patterns: readonly CallPattern[];
      }
    | { readonly kind: 'assert'; readonly patterns: readonly CallPattern[] }
    | { readonly kind: 'use'; readonly domain: Name }
    | SortDeclaration
  );

/** `c := M`, `%struct s := morphism` or `%include morphism`. A morphism is its links, from left to right. */
export type Assignment = Range &
  (
    | { readonly kind: 'constant'; readonly target: Name; readonly value: Expression }
    | { readonly kind: 'structure'; readonly target: Name; readonly morphism: readonly Name[] }
    | { readonly kind: 'include'; readonly morphism: readonly Name[] }
  );

/** `c`, or `c %as d`. */
export interface Opening {
  readonly name: Name;
  readonly alias: Name | undefined;
}

/** `sig` is `%sig S = {`, and `close` is its `}.` A bare `%open.` has an empty list. */
export type ModuleDeclaration = Range &
  (
    | { readonly kind: 'sig'; readonly label: Name }
    | { readonly kind: 'close' }
    | { readonly kind: 'read'; readonly path: Name }
    | { readonly kind: 'include'; readonly signature: Name; readonly opened: readonly Opening[] | undefined }
    | {
        readonly kind: 'struct';
        readonly label: Name;
        readonly isImplicit: boolean;
        readonly body:
          | { readonly domain: Name; readonly assignments: readonly Assignment[] }
          | { readonly morphism: readonly Name[] };
        readonly opened: readonly Opening[] | undefined;
      }
    | {
        readonly kind: 'view';
        readonly label: Name;
        readonly isImplicit: boolean;
        readonly domain: Name;
        readonly codomain: Name;
        readonly assignments: readonly Assignment[];
      }
  );

export type Declaration = CoreDeclaration | ModuleDeclaration;

const MODULE_KINDS = new Set<Declaration['kind']>(['sig', 'close', 'read', 'include', 'struct', 'view']);

export function isModuleDeclaration(declaration: Declaration): declaration is ModuleDeclaration {
  return MODULE_KINDS.has(declaration.kind);
}

export type WithoutRange<Node> = Node extends unknown ? Omit<Node, 'start' | 'end'> : never;

export type DeclarationOf<Kind extends Declaration['kind']> = Declaration & { readonly kind: Kind };
