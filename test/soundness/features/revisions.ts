/** Changes to the order and number of the directives of a finished development. */
import type { Builder, Feature } from '../builder.js';
import type { Claim, Declaration, Relation } from '../development.js';
import { reduces } from '../directives.js';

function claiming({ declarations }: Builder, ...kinds: Claim['kind'][]): Declaration[] {
  return declarations.filter(({ claims }) => claims && kinds.includes(claims[0].kind));
}

function repeatDirective(builder: Builder): readonly Relation[] {
  const { declarations, random } = builder;
  const repeated = claiming(builder, 'total', 'prove', 'reduces', 'unique').filter(() => random.chance(0.6));
  for (const directive of repeated) {
    const next = declarations.indexOf(directive) + 1;
    declarations.splice(random.pick([next, declarations.length, declarations.length]), 0, { ...directive });
  }
  return repeated.flatMap(({ about }) => about);
}

function postponeReductions(builder: Builder): readonly Relation[] {
  const { declarations } = builder;
  const postponed = claiming(builder, 'reduces');
  for (const directive of postponed) declarations.push(...declarations.splice(declarations.indexOf(directive), 1));
  return postponed.flatMap(({ about }) => about);
}

/** A `<=` becomes a `<`, which still follows for a relation that passes on what a lemma has reduced. */
function sharpened(directive: Declaration): Declaration {
  const [claim] = directive.claims;
  if (claim.kind !== 'reduces' || claim.reduction.relation !== '<=') return directive;
  return reduces(claim.relation, { ...claim.reduction, relation: '<' });
}

function sharpenReductions(builder: Builder): readonly Relation[] {
  return claiming(builder, 'reduces').flatMap((directive) => {
    const sharper = sharpened(directive);
    builder.declarations[builder.declarations.indexOf(directive)] = sharper;
    return sharper === directive ? [] : directive.about;
  });
}

function assumed(directive: Declaration): Declaration {
  return directive.isTrusted ? directive : { ...directive, text: `%trustme ${directive.text}`, isTrusted: true };
}

/** The relations that use the lemma were proved by its first `%total`, and must still come to rest on the assumption. */
function trustAfterSecondTotality(builder: Builder): readonly Relation[] {
  const [lemma, ...users] = claiming(builder, 'reduces').map((directive) => ({ ...sharpened(directive) }));
  const totality = users.length > 0 && claiming(builder, 'total').find(({ about }) => about.includes(lemma.about[0]));
  if (!totality) return [];
  builder.declarations.push({ ...totality }, assumed(lemma), ...users);
  return users.flatMap(({ about }) => about);
}

/** Mostly for the first relation, which the others may rest on. */
function trust(builder: Builder): readonly Relation[] {
  const { declarations, random, relations } = builder;
  const trusted = claiming(builder, 'total', 'reduces', 'unique').filter(({ about }) =>
    random.chance(about[0] === relations[0] ? 0.6 : 0.15),
  );
  for (const directive of trusted) declarations[declarations.indexOf(directive)] = assumed(directive);
  return trusted.length > 0 ? relations : [];
}

function dropTotality(builder: Builder): readonly Relation[] {
  const [first, ...others] = claiming(builder, 'total');
  if (others.length > 0) builder.declarations.splice(builder.declarations.indexOf(first), 1);
  return others.flatMap(({ about }) => about);
}

function addConstructor(builder: Builder): readonly Relation[] {
  builder.declareData(`late : ${builder.random.pick(['void', 'bit', 'nat'])}`);
  return builder.relations;
}

export const REVISIONS: Feature[] = [
  { name: 'reduction sharpened', chance: 0.2, needs: '%reduces', isFault: true, revise: sharpenReductions },
  { name: 'lemma that is not total', chance: 0.03, isFault: true, revise: dropTotality },
  { name: 'repeated directive', chance: 0.35, revise: repeatDirective },
  { name: 'late %reduces', chance: 0.5, needs: '%reduces', revise: postponeReductions },
  { name: '%trustme', chance: 0.2, revise: trust },
  { name: 'late constructor', chance: 0.05, revise: addConstructor },
  { name: '%trustme after a second %total', chance: 0.3, needs: '%reduces', revise: trustAfterSecondTotality },
];
