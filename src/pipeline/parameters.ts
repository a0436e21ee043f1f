/** A proof that is written into a functor may not lean on its parameter types being empty. */
import type { Source } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import { withoutSignature } from '../language/lf/scope.js';
import { familyOf } from '../language/lf/term.js';
import { Development, type DevelopmentOptions } from './development.js';

/** The signature's types without a constructor that an instance fills, or that a constructor of its data holds. */
function parameterNames(prefix: string, { signature, modules, facts }: Development): Set<string> {
  const own = signature.constants.filter(({ name, isFamily, value }) => name.startsWith(prefix) && isFamily && !value);
  const fields = own
    .filter(({ binders }) => binders.length === 0)
    .flatMap(({ constructors }) => constructors.flatMap(({ binders }) => binders.map(({ type }) => familyOf(type))));
  const isParameter = (family: Constant): boolean =>
    family.constructors.length === 0 &&
    !facts.modes.has(family) &&
    (fields.includes(family) || [...modules.instancesOf(family)].some(({ constructors }) => constructors.length > 0));
  return new Set(own.filter(isParameter).map(({ name }) => name));
}

/** `options` under which no variable of a parameter type is split, in the signature of `theorem`. */
export function withOpaqueParameters(
  theorem: string,
  sources: readonly Source[],
  options: DevelopmentOptions,
): DevelopmentOptions {
  const prefix = theorem.slice(0, -withoutSignature(theorem).length);
  if (prefix === '') return options;
  const survey = new Development({ ...options, proverSteps: 0, refuterSteps: 0 });
  for (const source of sources) survey.load(source);
  const names = parameterNames(prefix, survey);
  return {
    ...options,
    onDeclared(_, { journal, development: { modules } }) {
      if (modules.current.prefix !== prefix) return;
      for (const family of modules.current.constants)
        if (names.has(family.name) && !family.isOpaque) journal.set(family, 'isOpaque', true);
    },
  };
}
