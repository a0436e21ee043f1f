/** Reads the inputs of a theorem, written as in the sources, against the signature of a certificate. */
import { Problem } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import { Elaborator } from '../../language/elaborate/elaborator.js';
import type { Constant as Declaration } from '../../kernel/format.js';
import type { Signature as KernelSignature } from '../../kernel/signature.js';
import type { Statement } from '../../kernel/statement.js';
import * as kernel from '../../kernel/term.js';
import { TypeChecker } from '../../kernel/typing.js';
import type { Constant } from '../../language/lf/constant.js';
import { Journal } from '../../language/lf/journal.js';
import type { CircularRules } from '../../language/lf/recursion.js';
import { openType } from '../../language/lf/scheme.js';
import { Signature } from '../../language/lf/signature.js';
import { apply, instantiate } from '../../language/lf/substitution.js';
import { boundRoot, constantRoot, Has, lambda, pi, Tag, type Term, TYPE } from '../../language/lf/term.js';
import type { Expression, Fixity } from '../../language/syntax/surface.js';
import { TermParser } from '../../language/syntax/term-parser.js';
import { TokenReader } from '../../language/syntax/token-reader.js';

/** No identifier has a space, so the inputs cannot mention this name. */
const THEOREM = 'the theorem';

function fixityOf({ fixity, precedence = 0 }: Declaration): Fixity | undefined {
  if (fixity === 'prefix' || fixity === 'postfix') return { kind: fixity, precedence };
  const isInfix = fixity === 'left' || fixity === 'right' || fixity === 'none';
  return isInfix ? { kind: 'infix', associativity: fixity, precedence } : undefined;
}

/** Inputs that are found, and not written. */
export interface Supplier {
  supplies(domain: kernel.Term): boolean;
  /** A closed term of `type`. It throws if there is none. */
  supply(type: Term): Term;
}

export class InputReader {
  readonly signature = new Signature(new Journal());
  private readonly constants: Constant[] = [];
  private readonly closed = new Map<kernel.Term, Term>();

  /** The signature must have been checked. `rules` are needed if it has a recursion constant. */
  constructor(
    private readonly source: KernelSignature,
    rules: CircularRules | undefined,
  ) {
    source.certificate.constants.forEach((declaration, index) => {
      const { binders, target } = openType(this.canonical(source.types[index], undefined, []));
      const implicit = Math.min(declaration.implicit ?? 0, binders.length);
      const { name, cotype: coinductive } = declaration;
      const recursion = source.definitions.has(index) ? { body: undefined, rules: rules! } : undefined;
      const constant = this.signature.declare({ name, binders, target, implicit, coinductive, recursion });
      constant.fixity = fixityOf(declaration);
      this.constants.push(constant);
    });
    for (const [index, { body }] of source.definitions) {
      const { variables } = openType(this.canonical(source.types[index], undefined, []));
      this.constants[index].recursion!.body = apply(this.canonical(body, source.types[index], []), variables);
    }
  }

  /** One text for each explicit input. Returns the family's arguments, with a variable at each output. */
  read({ family, modes, domains }: Statement, texts: readonly string[], supplier?: Supplier): kernel.Term[] {
    const { name, implicit, binders } = this.constants[family];
    const isSupplied = domains.map((domain) => supplier?.supplies(domain) ?? false);
    const explicit = Array.from(modes, (mode, position) => (isSupplied[position] ? '-' : mode)).slice(implicit);
    const wanted = explicit.filter((mode) => mode === '+').length;
    if (texts.length !== wanted) {
      throw new Problem(
        'usage/invalid',
        `${name} takes ${wanted} input${wanted === 1 ? '' : 's'}, not ${texts.length}`,
      );
    }
    const source = new Source('<inputs>', texts.join('\n'));
    const whole = { start: 0, end: source.text.length };
    const inputs = this.parse(source, texts);
    const args = explicit.map((mode): Expression => (mode === '+' ? inputs.shift()! : { kind: 'hole', ...whole }));
    const head: Expression = { kind: 'identifier', name: THEOREM, upperCase: false, ...whole };
    this.signature.bind(THEOREM, this.constants[family]);
    const query: Expression = args.length === 0 ? head : { kind: 'apply', head, args, ...whole };
    const { target } = new Elaborator(this.signature, source).classifier(query);
    const values: kernel.Term[] = [];
    target.args.forEach((written, position) => {
      if (modes[position] !== '+') return void values.push(kernel.freshVariable());
      const arg = isSupplied[position] ? supplier!.supply(instantiate(binders[position].type, target.args)) : written;
      if (arg.flags & Has.Slot) {
        const notes = ['Write out each variable and `_`, or fix an implicit argument by an ascription: (M : A).'];
        throw new Problem('type/ambiguous', 'the inputs are not closed terms', source.span(whole), { notes });
      }
      const value = this.toKernel(arg);
      new TypeChecker(this.source).judgment([], value, kernel.instantiate(domains[position], values));
      values.push(value);
    });
    return values;
  }

  /** Each text is read from a prefix of `source` that ends with it, so it cannot run into the next. */
  private parse(source: Source, texts: readonly string[]): Expression[] {
    let start = 0;
    return texts.map((text) => {
      const tokens = new TokenReader(new Source(source.path, source.text.slice(0, start + text.length)), start);
      start += text.length + 1;
      tokens.advance();
      const term = new TermParser(tokens, (name) => this.signature.fixityOf(name)).term();
      if (!tokens.at('end')) throw tokens.unexpected('the end of the input');
      return term;
    });
  }

  /** The eta-long form. `type` is that of an object, and `context` has the types of the bound variables. */
  private canonical(term: kernel.Term, type: kernel.Term | undefined, context: readonly kernel.Term[]): Term {
    if (type?.tag === kernel.Tag.Pi) {
      return lambda(undefined, this.canonical(kernel.bodyOf(term), type.args[1], [...context, type.args[0]]));
    }
    if (term.tag === kernel.Tag.Type) return TYPE;
    if (term.tag === kernel.Tag.Pi) {
      const [domain, body] = term.args;
      return pi(
        undefined,
        this.canonical(domain, undefined, context),
        this.canonical(body, undefined, [...context, domain]),
      );
    }
    const known = this.closed.get(term);
    if (known) return known;
    const isBound = term.tag === kernel.Tag.Bound;
    const { domains } = kernel.telescope(isBound ? context.at(-1 - term.index)! : this.source.types[term.index]);
    const args = term.args.map((arg, position) => this.canonical(arg, domains[position], context));
    const root = isBound ? boundRoot(term.index, args) : constantRoot(this.constants[term.index], args);
    if (term.loose === 0) this.closed.set(term, root);
    return root;
  }

  private toKernel(term: Term): kernel.Term {
    const args = term.args.map((arg) => this.toKernel(arg));
    if (term.tag === Tag.Lambda) return kernel.lambdas(1, args[0]);
    if (term.tag !== Tag.Constant) return kernel.bound(term.index, args);
    return kernel.constant(term.head.id, args, this.source.definitions.get(term.head.id));
  }
}
