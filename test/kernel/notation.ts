/** The kernel's terms as text, without types. A capital is a well-founded variable, and `x y w f` are loose bound variables. */
import { bound, constant, lambdas, Tag, Term, Variable, withArgs } from '../../src/kernel/term.js';

const LOOSE = ['x', 'y', 'w', 'f'];
const CONSTANTS = ['z', 's', 'pair', 'lam'];

/** Reads terms that share their variables. `heads` gives other names a meaning. */
export function reader(heads = {}) {
  function head(name, scope) {
    if (scope.includes(name)) return bound(scope.indexOf(name));
    if (CONSTANTS.includes(name)) return constant(CONSTANTS.indexOf(name), []);
    return (heads[name] ??= new Term(Tag.Variable, -1, [], new Variable(true)));
  }

  function term(tokens, scope) {
    if (tokens[0].startsWith('[')) return lambdas(1, term(tokens, [tokens.shift().slice(1, -1), ...scope]));
    const [first, args] = [head(tokens.shift(), scope), []];
    for (let token; (token = tokens.shift()) && token !== ')';)
      args.push(token === '(' ? term(tokens, scope) : head(token, scope));
    return args.length === 0 ? first : withArgs(first, args);
  }

  return (text) => term(text.match(/\[\w+\]|[\w.]+|[()]/g), LOOSE);
}
