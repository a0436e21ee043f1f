/**
 * Both orders of docs/certificates.md on closed terms, sharing nothing with the product. A term is `[head, …arguments]`.
 * `lam` and `all` have the body of their function as their argument.
 */
export const SIGNATURE = `nat : type. z : nat. s : nat -> nat.
  tm : type. u : tm. box : nat -> tm. app : tm -> tm -> tm. lam : (tm -> tm) -> tm. all : (nat -> tm) -> tm.`;

/** Parameters of one family count as one. */
export const PARAMETER = { nat: ['p'], tm: ['q'] };
const ANY_NAT = ['*'];
export const BINDS = { lam: 'tm', all: 'nat' };
const NATURALS = ['z', 's', 'p', '*'];

/** A bound variable is `#family index`, with a de Bruijn index. */
export const variable = (family, index) => [`#${family} ${index}`];
export const indexOf = ([head]) => (head.startsWith('#') ? Number(head.split(' ')[1]) : -1);
const familyOf = ([head]) => (NATURALS.includes(head) || head.startsWith('#nat') ? 'nat' : 'tm');

function shifted(term, amount, depth = 0) {
  const [head, ...args] = term;
  if (indexOf(term) >= depth) return variable(familyOf(term), indexOf(term) + amount);
  return [head, ...args.map((arg) => shifted(arg, amount, depth + Number(head in BINDS)))];
}

/** `body` has one free variable. */
export function applied(body, value, depth = 0) {
  const [head, ...args] = body;
  if (indexOf(body) === depth) return shifted(value, depth);
  return [head, ...args.map((arg) => applied(arg, value, depth + Number(head in BINDS)))];
}

function matches(term, pattern) {
  if (pattern[0] === '*') return familyOf(term) === 'nat';
  return term[0] === pattern[0] && term.slice(1).every((arg, i) => matches(arg, pattern[i + 1]));
}

function isBelow(term, [head, ...args]) {
  if (head === '*') return familyOf(term) === 'nat';
  const parts = head in BINDS ? [applied(args[0], head === 'all' ? ANY_NAT : PARAMETER.tm)] : args;
  return parts.some((part) => matches(term, part) || isBelow(term, part));
}

const withWildcards = ([head, ...args]) => (head === 'p' ? ANY_NAT : [head, ...args.map(withWildcards)]);

export function compares(left, relation, right, upToInstances) {
  if (upToInstances && familyOf(right) === 'tm') right = withWildcards(right);
  return isBelow(left, right) || (relation === '<=' && matches(left, right));
}

/** What each strict step must lower: the family, and then the number of heads of that family. */
export function rankOf(term) {
  const family = familyOf(term);
  const count = (part) => part.slice(1).reduce((sum, arg) => sum + count(arg), Number(familyOf(part) === family));
  return (family === 'tm' ? 1000 : 0) + count(term);
}
