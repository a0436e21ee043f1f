/** Certificates written by hand, so that no analysis has a say in what reaches the kernel. */
import { Source } from '../../src/language/diagnostics/source.js';
import { Elaborator } from '../../src/language/elaborate/elaborator.js';
import { check } from '../../src/kernel/check.js';
import { Failure } from '../../src/kernel/failure.js';
import { FORMAT, validate, VERSION } from '../../src/kernel/format.js';
import { Journal } from '../../src/language/lf/journal.js';
import { openType } from '../../src/language/lf/scheme.js';
import { Signature } from '../../src/language/lf/signature.js';
import { Declarations } from '../../src/totality/m2/declarations.js';
import { Parser } from '../../src/language/syntax/parser.js';

const COTYPE = /(\S+)( : [^.]*)cotype\./g;
const DEFINITION = /(\S+)( : [^.=]*) = ([^.]*)\./g;

/** Adds a term that has all its arguments written, and checks nothing. */
function addTerm(terms, text, numberOf) {
  const tokens = text.match(/\[\w+\]|[^\s()]+|[()]/g);
  const code = (name, scope) => (scope.includes(name) ? [4, scope.indexOf(name)] : [3, numberOf(name)]);
  function term(scope) {
    if (tokens[0].startsWith('[')) return terms.push([2, term([tokens.shift().slice(1, -1), ...scope])]) - 1;
    const root = code(tokens.shift(), scope);
    for (let token; (token = tokens.shift()) && token !== ')';)
      root.push(token === '(' ? term(scope) : terms.push(code(token, scope)) - 1);
    return terms.push(root) - 1;
  }
  return term([]);
}

/** Reads constants and blocks. */
function signatureOf(text) {
  const source = new Source('handmade.elf', text);
  const signature = new Signature(new Journal());
  const elaborator = new Elaborator(signature, source);
  const parser = new Parser(source, () => undefined);
  for (let declaration; (declaration = parser.next());) {
    const { name } = declaration.name;
    if (declaration.kind === 'block') {
      const { binders } = elaborator.telescope([...declaration.some, ...declaration.entries], declaration);
      signature.declareBlock({ name, binders, some: declaration.some.length, span: undefined });
    } else signature.declare({ name, ...elaborator.classifier(declaration.type) });
  }
  return signature;
}

export const jump = (subproof, blockVariable?) => ({ rule: 'jump', subproof, blockVariable });
export const proceed = { rule: 'continue' };
export const equal = { rule: 'equal' };
export const unique = (theorem, left, right, tree?) => ({ rule: 'unique', theorem, left, right, tree });
/** A head is a constant's name, `#index` for a local variable, or `block.entry`. */
export const split = (variable, branches = {}) => ({ rule: 'split', variable, branches });
export const lexicographic = (...parts) => ({ tuple: 'lexicographic', parts });
export const simultaneous = (...parts) => ({ tuple: 'simultaneous', parts });

/** A sub-proof from a constant or from `block.entry`. Each call is a theorem's number, or `{theorem, tree, slot}`. */
export const clause = (name, ...calls) => ({ name, calls });

export const total = (family, modes, fields) => ({ claim: 'total', family, modes, ...fields });
export const uniqueness = (family, modes, fields) => ({ claim: 'unique', family, modes, ...fields });
export const assumed = (family, modes, fields = {}) => total(family, modes, { ...fields, assumption: 'for the test' });

/** Mutation testing asks for each certificate thousands of times. */
const written = new Map();

/** Each group is a theorem or a list of them. Only the kernel sees which families are cotypes, and the bodies. */
export function handmade(text, ...groups) {
  const key = JSON.stringify([text, groups]);
  if (!written.has(key)) written.set(key, write(text, groups));
  return JSON.parse(written.get(key));
}

function write(text, groups) {
  const signature = signatureOf(text.replace(COTYPE, '$1$2type.').replace(DEFINITION, '$1$2.'));
  const declarations = new Declarations(signature.subordination);
  const { table } = declarations;
  // In the order of the source, so the provisional numbers are the final ones.
  signature.constants.forEach((constant) => declarations.number(constant));
  signature.blocks.forEach((block) => declarations.block(block));
  const numberOf = (name) => signature.lookUp(name).id;
  const blockOf = (name) => signature.blocks.findIndex((block) => block.name === name);

  function head(name) {
    if (name.startsWith('#')) return { kind: 'local', index: Number(name.slice(1)) };
    if (!name.includes('.')) return { kind: 'constant', index: numberOf(name) };
    const [label, entry] = name.split('.');
    const { binders, some } = signature.blocks[blockOf(label)];
    return { kind: 'entry', block: blockOf(label), index: binders.findIndex(({ name }) => name === entry) - some };
  }

  function tree(node) {
    if (node?.rule === 'unique') return { ...node, tree: tree(node.tree) };
    if (node?.rule !== 'split') return node;
    const branches = Object.entries(node.branches).map(([name, rest]) => ({ head: head(name), tree: tree(rest) }));
    return { ...node, branches };
  }

  function subproof({ name, calls, witness: other }) {
    const { kind, index, block } = head(name);
    const { binders: outer = [], some = 0 } = kind === 'entry' ? signature.blocks[block] : {};
    const { binders, target } =
      kind === 'entry' ? openType(outer[some + index].type, outer) : signature.constants[index];
    const own =
      kind === 'entry' ? table.variable(outer.length - 1 - some - index) : table.constant(signature.constants[index]);
    const premises = [...binders.keys()].filter((slot) => slot >= outer.length && binders[slot].unused).reverse();
    return {
      block,
      type: table.quantify(binders, target, outer.length),
      witness: other ? table.constant(signature.lookUp(other)) : own,
      calls: calls.map((call, position) => ({
        slot: call.slot ?? premises[position],
        theorem: call.theorem ?? call,
        tree: tree(call.tree ?? proceed),
      })),
    };
  }

  const theorem = ({ claim, family, modes, world = [], reduces = [], measure = lexicographic(), ...proof }) => ({
    claim,
    family: numberOf(family),
    modes,
    world: world.map(blockOf),
    reductions: reduces.map(([left, relation, right, upToInstances]) => ({ left, relation, right, upToInstances })),
    proof: proof.assumption
      ? { by: 'assumption', reason: proof.assumption }
      : { by: 'cases', measure, subproofs: (proof.clauses ?? []).map(subproof), tree: tree(proof.tree) },
  });

  const theorems = groups.map((group) => [group].flat().map(theorem));
  const { terms, constants, blocks, subordination } = declarations.finish();
  for (const [, name] of text.matchAll(COTYPE)) constants[numberOf(name)].cotype = true;
  for (const [, name, , body] of text.matchAll(DEFINITION))
    constants[numberOf(name)].body = addTerm(terms, body, numberOf);
  return JSON.stringify({
    format: FORMAT,
    version: VERSION,
    terms,
    constants,
    blocks,
    subordination,
    groups: theorems,
  });
}

/**
 * Adds a refutation by the last theorem. `first` names the first parameter, and the constant `wit` is the witness.
 * A term is `identity`, a constant's name, or a list of that and the arguments. An instance is a block, then its values.
 */
export function refuting(certificate, { family, modes, world = [], first, context = [], inputs = [], ...others }) {
  const { terms, constants, blocks, groups } = certificate;
  const numberIn = (items) => (name) => items.findLastIndex((item) => item.name === name);
  const [numberOf, blockOf] = [constants, blocks].map(numberIn);
  const term = (source) => {
    if (source === 'identity') return terms.push([4, 0], [2, terms.length]) - 1;
    const [head, ...args] = [source].flat();
    return terms.push([3, numberOf(head), ...args.map(term)]) - 1;
  };
  const refutation = {
    family: numberOf(family),
    modes,
    world: world.map(blockOf),
    lacks: 'outputs',
    firstParameter: numberOf(first),
    context: context.map(([block, ...some]) => ({ block: blockOf(block), some: some.map(term) })),
    inputs: inputs.map(term),
    theorem: groups.flat().length - 1,
    ...others,
    witness: term(others.witness ?? 'wit'),
  };
  return { ...certificate, refutation };
}

/** Why the kernel refuses the certificate, or `accepted`. */
export function verdictOn(certificate) {
  try {
    return check(validate(certificate)).verdicts.find(({ fault }) => fault)?.fault ?? 'accepted';
  } catch (error) {
    if (error instanceof Failure && ['malformed', 'rejected', 'limit'].includes(error.kind)) return error.message;
    throw error;
  }
}

export function edited(certificate, edit) {
  const copy = structuredClone(certificate);
  edit(copy);
  return copy;
}

/** The kind and message of the kernel's failure in `work`, if there is one. */
export function failureIn(work) {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return `${error.kind}: ${error.message}`;
    throw error;
  }
}
