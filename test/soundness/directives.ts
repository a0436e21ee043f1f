/** The directives about relations, each with the claim that it makes. */
import type { Builder } from './builder.js';
import type { Block, Declaration, Reduction, Relation } from './development.js';
import type { Printer } from './notation.js';

const arity = ({ inputs, outputs }: Relation): number => inputs.length + outputs.length;
const positions = (relation: Relation): number[] => [...Array(arity(relation)).keys()];
const argumentName = ({ name }: Relation, position: number): string => `${name.toUpperCase()}_${position}`;

function callPattern(relation: Relation, named: readonly number[] = []): string {
  return `(${[relation.name, ...positions(relation).map((i) => (named.includes(i) ? argumentName(relation, i) : '_'))].join(' ')})`;
}

function modeOf(relation: Relation, unique: readonly number[] = []): string {
  const polarity = (i: number): string => (i < relation.inputs.length ? '+' : unique.includes(i) ? '-1' : '-');
  return [relation.name, ...positions(relation).map((i) => `${polarity(i)}${argumentName(relation, i)}`)].join(' ');
}

function tuple(parts: readonly string[], isLexicographic: boolean): string {
  return parts.length === 1 ? parts[0] : isLexicographic ? `{${parts.join(' ')}}` : `[${parts.join(' ')}]`;
}

function context({ some, entries }: Block, keyword: string, printer: Printer): string {
  return `${some.length > 0 ? `some ${printer.binders(some)} ` : ''}${keyword} ${printer.binders(entries)}`;
}

export function blockDeclaration(block: Block, builder: Builder): Declaration {
  return { text: `%block ${block.name} : ${context(block, 'block', builder.printer())}.` };
}

export function modeDeclaration(relation: Relation): Declaration {
  return { text: `%mode ${modeOf(relation)}.` };
}

export function worldsDeclaration(group: readonly Relation[]): Declaration {
  const blocks = group[0].world.map(({ name }) => name).join(' | ');
  return { text: `%worlds (${blocks}) ${group.map((relation) => callPattern(relation)).join(' ')}.`, closes: group };
}

export function theoremText({ name, inputs, outputs, world }: Relation, printer: Printer): string {
  const parts = [
    world.length > 0 ? `forallG (${world.map((block) => context(block, 'pi', printer)).join(' | ')})` : '',
    inputs.length > 0 ? `forall ${printer.binders(inputs)}` : '',
    outputs.length > 0 ? `exists ${printer.binders(outputs)}` : '',
  ];
  return `%theorem ${name} : ${[...parts.filter(Boolean), 'true'].join(' ')}.`;
}

export function totality(kind: 'total' | 'prove', group: readonly Relation[]): Declaration {
  const parts = group[0].measure.map((_, part) => {
    const names = group.map((relation) => argumentName(relation, relation.measure[part]));
    return names.length === 1 ? names[0] : `(${names.join(' ')})`;
  });
  const order = tuple(parts, !group[0].features.has('simultaneous order'));
  const patterns = group.map((relation) => callPattern(relation, relation.measure)).join(' ');
  const request = group[0].features.has('%prove with no order')
    ? group.map(({ name }) => name).join(' ')
    : `2 ${order} ${patterns}`;
  return {
    text: kind === 'total' ? `%total ${order} ${patterns}.` : `%prove ${request}.`,
    claims: group.map((relation) => ({ kind, relation })),
    about: group,
  };
}

export function reduces(relation: Relation, reduction: Reduction): Declaration {
  const { smaller, larger, isLexicographic } = reduction;
  const side = (all: readonly number[]): string =>
    tuple(
      all.map((i) => argumentName(relation, i)),
      isLexicographic,
    );
  return {
    text: `%reduces ${side(smaller)} ${reduction.relation} ${side(larger)} ${callPattern(relation, [...smaller, ...larger])}.`,
    claims: [{ kind: 'reduces', relation, reduction }],
    about: [relation],
  };
}

/** The first `count` outputs of each relation are claimed to be unique. */
export function unique(group: readonly Relation[], count: number): Declaration {
  const claims = group.map((relation) => ({
    kind: 'unique' as const,
    relation,
    outputs: positions(relation).slice(relation.inputs.length).slice(0, count),
  }));
  const modes = claims.map(({ relation, outputs }) => modeOf(relation, outputs));
  return {
    text: `%unique ${modes.length === 1 ? modes[0] : modes.map((mode) => `(${mode})`).join(' ')}.`,
    claims,
    about: group,
  };
}
