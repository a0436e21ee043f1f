/** The kernel's terms in the notation of the sources: implicit arguments left out, operators in place. */
import type { Signature } from '../../kernel/signature.js';
import { binders, resolve, shift, Tag, type Term, withArgs } from '../../kernel/term.js';
import { sourceNames } from './source-names.js';

const BINDER = -2;
const ARROW = -1;
const APPLICATION = 1e6;
const ATOM = APPLICATION + 1;
const BOUND_NAMES = ['x', 'y', 'z', 'u', 'v', 'w'];

/** Text, and how tightly it holds together. */
type Phrase = readonly [text: string, strength: number];

function atLeast(least: number, [text, strength]: Phrase): string {
  return strength < least ? `(${text})` : text;
}

function mentions(term: Term, index: number): boolean {
  if (term.loose <= index) return false;
  term = resolve(term);
  if (term.tag === Tag.Bound && term.index === index) return true;
  return term.args.some((arg, position) => mentions(arg, index + binders(term.tag, position)));
}

/** Resolves the term, and turns `[x] X x` into `X` for a variable or a parameter. */
export function contract(term: Term): Term {
  term = resolve(term);
  if (term.tag !== Tag.Lambda) return term;
  const body = contract(term.args[0]);
  if ([Tag.Constant, Tag.Recursive, Tag.Lambda].includes(body.tag) || body.args.length === 0) return term;
  const last = contract(body.args[body.args.length - 1]);
  if (last.tag !== Tag.Bound || last.index > 0 || last.args.length > 0) return term;
  const head = withArgs(body, body.args.slice(0, -1));
  return mentions(head, 0) ? term : shift(head, -1);
}

export class Notation {
  readonly constants: readonly string[];
  private readonly taken: ReadonlySet<string>;

  /** `nameOf` names the variable or parameter at the head of a term. */
  constructor(
    private readonly signature: Signature,
    private readonly nameOf: (term: Term) => string,
  ) {
    this.constants = sourceNames(signature.certificate.constants);
    this.taken = new Set(this.constants);
  }

  isConstant(name: string): boolean {
    return this.taken.has(name);
  }

  /** `scope` names the loose indices, outermost first. */
  term(term: Term, scope: readonly string[] = []): string {
    return this.phrase(term, scope)[0];
  }

  argument(term: Term, scope: readonly string[] = []): string {
    return atLeast(ATOM, this.phrase(term, scope));
  }

  /** `r : A = M` for each recursion constant that is shown in `terms`, or in the definition of one. */
  definitionsIn(terms: readonly Term[]): string[] {
    const { definitions, types, certificate } = this.signature;
    const found = new Set<number>();
    const reached = new Set(definitions.size > 0 ? terms : []);
    for (const { tag, index, args } of reached) {
      const implicit = tag === Tag.Constant || tag === Tag.Recursive ? certificate.constants[index].implicit : 0;
      for (const arg of args.slice(implicit)) reached.add(arg);
      if (tag !== Tag.Recursive) continue;
      found.add(index);
      reached.add(types[index]).add(definitions.get(index)!.body);
    }
    return Array.from(
      found,
      (index) => `${this.constants[index]} : ${this.term(types[index])} = ${this.term(definitions.get(index)!.body)}`,
    );
  }

  /** A name for one more bound variable. It is in lower case, unlike those of free variables. */
  boundName(scope: readonly string[]): string {
    for (let count = 0; ; count++) {
      const name = BOUND_NAMES[count % BOUND_NAMES.length] + (Math.floor(count / BOUND_NAMES.length) || '');
      if (!this.taken.has(name) && !scope.includes(name)) return name;
    }
  }

  private phrase(term: Term, scope: readonly string[]): Phrase {
    term = contract(term);
    switch (term.tag) {
      case Tag.Type:
        return ['type', ATOM];
      case Tag.Pi:
      case Tag.Lambda:
        return this.binder(term, scope);
      case Tag.Constant:
      case Tag.Recursive:
        return this.constant(term, scope);
      case Tag.Bound:
        return this.applied([scope[scope.length - 1 - term.index], ATOM], term.args, scope);
      default:
        return this.applied([this.nameOf(term), ATOM], term.args, scope);
    }
  }

  private binder({ tag, args }: Term, scope: readonly string[]): Phrase {
    if (tag === Tag.Pi && !mentions(args[1], 0)) {
      const [domain, codomain] = [this.phrase(args[0], scope), this.phrase(args[1], [...scope, '_'])];
      return [`${atLeast(ARROW + 1, domain)} -> ${atLeast(ARROW, codomain)}`, ARROW];
    }
    const name = this.boundName(scope);
    const binding = tag === Tag.Pi ? `{${name}:${this.term(args[0], scope)}}` : `[${name}]`;
    return [`${binding} ${this.term(args[args.length - 1], [...scope, name])}`, BINDER];
  }

  private constant(term: Term, scope: readonly string[]): Phrase {
    const { implicit = 0, fixity = '', precedence = 0 } = this.signature.certificate.constants[term.index];
    const name = this.constants[term.index];
    const shown = term.args.slice(implicit);
    const count = ['left', 'right', 'none'].includes(fixity) ? 2 : ['prefix', 'postfix'].includes(fixity) ? 1 : 0;
    if (count === 0 || shown.length < count) return this.applied([name, ATOM], shown, scope);
    const operands = shown.slice(0, count).map((arg, position) => {
      // Only an operator beside itself goes without brackets, since two of one precedence may associate differently.
      const associates = contract(arg).index === term.index && fixity === (position === 0 ? 'left' : 'right');
      return atLeast(associates ? precedence : precedence + 1, this.phrase(arg, scope));
    });
    operands.splice(fixity === 'prefix' ? 0 : 1, 0, name);
    return this.applied([operands.join(' '), precedence], shown.slice(count), scope);
  }

  private applied(head: Phrase, args: readonly Term[], scope: readonly string[]): Phrase {
    if (args.length === 0) return head;
    let text = atLeast(ATOM, head);
    for (const arg of args) text += ` ${this.argument(arg, scope)}`;
    return [text, APPLICATION];
  }
}
