import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tryReading } from '../../../src/language/elaborate/clause-text.js';
import { Context } from '../../../src/language/lf/context.js';
import { equal } from '../../../src/language/lf/equality.js';
import { expandDefinitions } from '../../../src/language/lf/expansion.js';
import { Generalisation } from '../../../src/language/lf/generalisation.js';
import { Instance } from '../../../src/language/lf/instance.js';
import { Matcher } from '../../../src/language/lf/matcher.js';
import { isWellFormed } from '../../../src/language/lf/typing.js';
import { Unifier } from '../../../src/language/lf/unifier.js';
import { developed, generated, SIGNATURE, Texts } from './generate.js';

const { signature } = developed(`${SIGNATURE} pair : tm -> tm -> type.`);

function schemeOf(left, right) {
  const scheme = tryReading(signature, `it : pair ${left} ${right}.`, ({ type }, elaborator) =>
    elaborator.classifier(type),
  );
  expect(scheme, `${left} and ${right}`).toBeDefined();
  return scheme;
}

/** The two terms under their unifier, over slots, and with no definition left; undefined if they do not unify. */
function unified(left, right) {
  const { binders, target } = schemeOf(left, right);
  const goal = new Instance(binders, Context.EMPTY).apply(target);
  const unifier = new Unifier();
  if (!unifier.unify(goal.args[0], goal.args[1])) return undefined;
  // Every variable is applied to distinct bound variables, so nothing may be postponed.
  expect(unifier.hasConstraints).toBe(false);
  const generalisation = new Generalisation();
  const closed = generalisation.close(goal);
  expect(isWellFormed(closed, generalisation.binders)).toBe(true);
  return expandDefinitions(closed).args;
}

/** Text of a term in which `hole` may replace each subterm by a variable. The shape comes from `choose` alone. */
function shape(choose, hole, depth, scope) {
  const part = (inner = scope) => shape(choose, hole, depth - 1, inner);
  const name = `x${scope.length}`;
  const forms = [
    () => 'c',
    ...scope.map((bound) => () => bound),
    ...(depth > 0 ? [() => `(${part()} @ ${part()})`, () => `(lam [${name}] ${part([...scope, name])})`] : []),
  ];
  const text = forms[depth > 2 ? forms.length - 1 - choose(2) : choose(forms.length)]();
  return hole(text, scope) ?? text;
}

/** A closed term, and two patterns that it is an instance of. */
function withTwoPatterns(choose) {
  const choices = Array.from({ length: 40 }, () => choose(60));
  const build = (hole) => {
    let next = 0;
    return shape((bound) => (choices[next++] ?? 0) % bound, hole, 4, []);
  };
  const ground = [];
  const term = build((text) => void ground.push(text));
  // Subterms that are equal up to their free variables share a variable, within a pattern and across the two.
  const variables = new Map();
  const pattern = () => {
    let position = 0;
    return build((_, scope) => {
      const text = ground[position++];
      if (choose(4) !== 1) return undefined;
      const args = scope.filter((bound) => text.includes(bound) || choose(2) === 0);
      if (choose(2) === 0) args.reverse();
      const key = `${args.length} ${text.replace(/x\d/g, (bound) => (args.includes(bound) ? `#${args.indexOf(bound)}` : bound))}`;
      if (!variables.has(key)) variables.set(key, `F${variables.size}`);
      return `(${[variables.get(key), ...args].join(' ')})`;
    });
  };
  return [term, pattern(), pattern()];
}

test('a unifier makes both sides equal', () => {
  const outcomes = { unified: 0, clashed: 0 };
  const make = (choose) => {
    const texts = new Texts(choose);
    const side = () =>
      `(lam [x] lam [y] ${texts.tm(choose(3), [
        ['x', 'tm'],
        ['y', 'tm'],
      ])})`;
    return [side(), side()];
  };
  const property = fc.property(generated(make), ([left, right]) => {
    const sides = unified(left, right);
    outcomes[sides ? 'unified' : 'clashed']++;
    if (sides) expect(equal(sides[0], sides[1])).toBe(true);
    expect(unified(right, left) !== undefined).toBe(sides !== undefined);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
  expect(Math.min(outcomes.unified, outcomes.clashed)).toBeGreaterThan(200);
});

test('two patterns with a common instance unify, and the instance is one of the result', () => {
  const property = fc.property(generated(withTwoPatterns), ([term, left, right]) => {
    const sides = unified(left, right);
    expect(sides).toBeDefined();
    expect(equal(sides[0], sides[1])).toBe(true);
    const matcher = new Matcher([]);
    expect(matcher.match(sides[0], schemeOf(term, 'c').target.args[0]) && matcher.finish()).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
