/** The generator's terms as source text, and back. Every argument and every variable's type is written out. */
import { isBinding, mentions, root, someHead, type Term, Variable } from './terms.js';

/** Gives each variable of one declaration a name of its own. */
export class Printer {
  private readonly names = new Map<Variable, string>();

  /** `notations` spell the applications of some constants. */
  constructor(private readonly notations: ReadonlyMap<string, (args: string[]) => string> = new Map()) {}

  name(variable: Variable): string {
    if (!this.names.has(variable)) this.names.set(variable, `${variable.name}${this.names.size}`);
    return this.names.get(variable);
  }

  binders(variables: readonly Variable[]): string {
    return variables.map((variable) => `{${this.name(variable)}:${this.term(variable.type)}}`).join(' ');
  }

  term(term: Term): string {
    if (isBinding(term)) {
      const { variable, body } = term;
      if (!variable.type) return `[${this.name(variable)}] ${this.term(body)}`;
      if (mentions(body, variable)) return `${this.binders([variable])} ${this.term(body)}`;
      const domain = this.term(variable.type);
      return `${isBinding(variable.type) ? `(${domain})` : domain} -> ${this.term(body)}`;
    }
    const args = term.args.map((arg) => this.argument(arg));
    if (typeof term.head !== 'string') return [this.name(term.head), ...args].join(' ');
    return this.notations.get(term.head)?.(args) ?? [term.head, ...args].join(' ');
  }

  private argument(term: Term): string {
    return isBinding(term) || term.args.length > 0 ? `(${this.term(term)})` : this.term(term);
  }
}

const parsed = new Map<string, Term>();

/** Reads the well-formed text of a feature. A name that nothing binds is a constant. */
export function parse(text: string): Term {
  if (parsed.has(text)) return parsed.get(text);
  const tokens = text.match(/[(){}[\]:]|[^\s(){}[\]:]+/g);
  const skip = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const closing = (term: Term): Term => (tokens.shift(), term);

  const atom = (scope: Variable[]): Term => {
    if (skip('(')) return closing(term(scope));
    const name = tokens.shift();
    return root(scope.findLast((variable) => variable.name === name) ?? name);
  };
  const term = (scope: Variable[]): Term => {
    if (skip('{') || skip('[')) {
      const name = tokens.shift();
      const variable = new Variable(name, closing(skip(':') ? term(scope) : undefined));
      return { variable, body: term([...scope, variable]) };
    }
    const [first, args] = [atom(scope), []];
    while (tokens.length > 0 && ![')', '}', '->'].includes(tokens[0])) args.push(atom(scope));
    const left = isBinding(first) || args.length === 0 ? first : root(first.head, args);
    return skip('->') ? { variable: new Variable(isBinding(left) ? 'F' : 'A', left), body: term(scope) } : left;
  };
  parsed.set(text, term([]));
  return parsed.get(text);
}

export function constantsIn(term: Term): Set<string> {
  const names = new Set<string>();
  someHead(term, (head) => (typeof head === 'string' && names.add(head), false));
  return names;
}
