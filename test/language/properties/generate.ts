/** Random texts over one fixed signature. A generator is a function of `choose`, which fast-check seeds and shrinks. */
import fc from 'fast-check';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';

export const SIGNATURE = `
  ty : type. %name ty T a.
  o : ty.  => : ty -> ty -> ty. %infix right 10 =>.  all : (ty -> ty) -> ty.
  tm : type. %name tm E x.
  c : tm.  lam : (tm -> tm) -> tm.  let : tm -> (tm -> tm) -> tm.
  @ : tm -> tm -> tm. %infix left 20 @.  & : tm -> tm -> tm. %infix right 20 &.  == : tm -> tm -> tm. %infix none 5 ==.
  ~ : tm -> tm. %prefix 20 ~.  ! : tm -> tm. %postfix 20 !.
  twice : tm -> tm = [x] x @ x.
  of : tm -> ty -> type. %name of D d.
  of/c : of c o.
  of/any : {E} of (~ E) T.
  of/app : of E (S => T) -> of F S -> of (E @ F) T.
  of/lam : ({x} of x S -> of (E x) T) -> of (lam E) (S => T).
  of/all : ({a} of E (T a)) -> of E (all T).
  of/cast : of E S -> of E T.
  related : of E S -> of F T -> type.
  same : of E T -> of E T -> type.
`;

export function developed(text) {
  const development = new Development();
  development.load(new Source('test.elf', text));
  return development;
}

/** `make` gets `choose(n)`, which gives a number below `n`. It gives 0 once the choices run out. */
export function generated(make) {
  return fc.array(fc.nat(1000), { minLength: 5, maxLength: 120, size: 'max' }).map((choices) => {
    let next = 0;
    return make((bound) => (choices[next++] ?? 0) % bound);
  });
}

export const pick = (choose, items) => items[choose(items.length)];

/** Generates text with every operand in brackets. `scope` lists the bound variables as `[name, family]`. */
export class Texts {
  constructor(choose) {
    this.choose = choose;
  }

  /** Free variables are named after their family and the families of their arguments, so that they are patterns. */
  variable(stem, scope) {
    const args = scope.filter(() => this.choose(3) > 0);
    if (this.choose(4) === 0) args.reverse();
    const name = `${stem}${this.choose(2)}${args.map(([, family]) => `-${family}`).join('')}`;
    return `(${[name, ...args.map(([bound]) => bound)].join(' ')})`;
  }

  under(family, scope, body) {
    const name = `${family[0]}${scope.length}`;
    return [name, body([...scope, [name, family]])];
  }

  lambda(family, scope, body) {
    const [name, text] = this.under(family, scope, body);
    return `([${name}] ${text})`;
  }

  form(family, depth, scope, leaves, nodes) {
    const bound = scope
      .filter(([, own]) => own === family)
      .map(
        ([name]) =>
          () =>
            name,
      );
    return pick(this.choose, [...leaves, ...bound, ...(depth > 0 ? nodes : [])])();
  }

  ty(depth, scope = []) {
    const types = scope.filter(([, family]) => family === 'ty');
    return this.form(
      'ty',
      depth,
      scope,
      [() => 'o', () => this.variable('T', types)],
      [
        () => `(${this.ty(depth - 1, scope)} => ${this.ty(depth - 1, scope)})`,
        () => `(all ${this.lambda('ty', scope, (inner) => this.ty(depth - 1, inner))})`,
      ],
    );
  }

  tm(depth, scope = []) {
    const part = () => this.tm(depth - 1, scope);
    const body = () => this.lambda('tm', scope, (inner) => this.tm(depth - 1, inner));
    const terms = scope.filter(([, family]) => family === 'tm');
    return this.form(
      'tm',
      depth,
      scope,
      [() => 'c', () => this.variable('E', terms)],
      [
        ...['@', '&', '=='].map((operator) => () => `(${part()} ${operator} ${part()})`),
        () => `(~ ${part()})`,
        () => `(${part()} !)`,
        () => `(twice ${part()})`,
        () => `(lam ${body()})`,
        () => `(let ${part()} ${body()})`,
      ],
    );
  }

  /** Simply typed, but its indices may not agree. */
  derivation(depth, scope = []) {
    const part = () => this.derivation(depth - 1, scope);
    return this.form(
      'of',
      depth,
      scope,
      [() => 'of/c', () => '_', () => this.variable('D', scope), () => `(of/any ${this.tm(1, scope)})`],
      [
        () => `(of/app ${part()} ${part()})`,
        () => `(of/cast ${part()})`,
        () => `(${part()} : of ${this.choose(2) ? '_' : this.tm(1, scope)} ${this.ty(1, scope)})`,
        () => `(of/all ${this.lambda('ty', scope, (inner) => this.derivation(depth - 1, inner))})`,
        () =>
          `(of/lam ${this.lambda('tm', scope, (inner) => this.lambda('of', inner, (last) => this.derivation(depth - 1, last)))})`,
      ],
    );
  }

  atom(scope = []) {
    if (this.choose(3) === 0) return `of ${this.tm(3, scope)} ${this.ty(2, scope)}`;
    return `${pick(this.choose, ['related', 'same'])} ${this.derivation(2, scope)} ${this.derivation(2, scope)}`;
  }

  premise() {
    if (this.choose(2) === 0) return this.atom();
    const [name, text] = this.under(
      'tm',
      [],
      (scope) => `of ${scope[0][0]} ${this.ty(1)} -> of ${this.tm(2, scope)} _`,
    );
    return `{${name}:tm} ${text}`;
  }

  clause() {
    const head = this.atom();
    const premise = () => (head.startsWith('of ') ? `of ${this.tm(2)} _` : this.premise());
    return `${head}${Array.from({ length: this.choose(3) }, () => ` <- (${premise()})`).join('')}`;
  }
}
