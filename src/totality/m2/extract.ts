/** From the evidence of the analyses to a certificate. It only rearranges; the kernel does the checking. */
import type { Theorem, TotalityTheorem } from '../evidence.js';
import * as format from '../../kernel/format.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import { Declarations } from './declarations.js';
import { TheoremWriter } from './theorem-writer.js';

export interface Extraction {
  readonly certificate: format.Certificate;
  /** By their numbers in the certificate. */
  readonly theorems: readonly Theorem[];
}

/** Inputs of a statement, and the theorem by which they have no outputs. */
export interface Disproved extends Pick<Theorem, 'family' | 'mode' | 'world'> {
  readonly reading: 'theorem' | 'function';
  /** Its entries are constants that follow those of the signature. */
  readonly context: readonly { block: Block; someValues: readonly Term[]; entries: readonly Constant[] }[];
  readonly inputs: readonly (Term | undefined)[];
  /** It comes right after the family that it builds, which comes right after the entries. */
  readonly witness: Constant;
  readonly theorem: TotalityTheorem;
}

class Extractor {
  readonly declarations: Declarations;
  private readonly writer: TheoremWriter;
  private readonly groups: format.Theorem[][] = [];
  private readonly numbers = new Map<Theorem, number>();
  private readonly started = new Set<Theorem>();

  constructor(signature: Signature) {
    this.declarations = new Declarations(signature.subordination);
    this.writer = new TheoremWriter(this.declarations, (used) => this.add(used));
  }

  /** Adds the theorem's group, after all that its proofs use. */
  add(theorem: Theorem): void {
    if (this.started.has(theorem)) return;
    const group: readonly Theorem[] = theorem.group;
    for (const member of group) this.started.add(member);
    const extracted = group.map((member) => this.writer.theorem(member));
    this.groups.push(extracted);
    for (const member of group) this.numbers.set(member, this.numbers.size);
  }

  finish(): Extraction & { readonly numberOf: (constant: Constant) => number } {
    const { numberOf, terms, constants, blocks, subordination } = this.declarations.finish();
    const theorems = [...this.numbers.keys()];
    this.writer.renumber((theorem) => this.numbers.get(theorem)!);
    const { groups } = this;
    const header = { format: format.FORMAT, version: format.VERSION } as const;
    return { certificate: { ...header, terms, constants, blocks, subordination, groups }, theorems, numberOf };
  }
}

/** A certificate for `theorems`, with the theorems and the part of the signature that they need.
 *  Throws `Uncertifiable` if one of them cannot have any. */
export function extract(signature: Signature, theorems: readonly Theorem[]): Extraction {
  const extractor = new Extractor(signature);
  for (const theorem of theorems) extractor.add(theorem);
  if (signature.subordination.cotypes.length > 0)
    extractor.declarations.offer(signature.constants.filter(({ recursion }) => recursion));
  return extractor.finish();
}

function totalModes(mode: Theorem['mode']): string {
  return mode.map((polarity) => (polarity === '+' ? '+' : '-')).join('');
}

/** A certificate that only assumes the claim, and also has the `further` constants. Throws as `extract` does. */
export function extractClaim(
  signature: Signature,
  { family, mode, world }: Pick<Theorem, 'family' | 'mode' | 'world'>,
  further: readonly Constant[],
): format.Certificate {
  const extractor = new Extractor(signature);
  for (const constant of [family, ...further]) extractor.declarations.number(constant);
  const blocks = world.map((block) => extractor.declarations.block(block));
  const { certificate, numberOf } = extractor.finish();
  const statement = { family: numberOf(family), modes: totalModes(mode), world: blocks, reductions: [] };
  return { ...certificate, groups: [[{ claim: 'total', ...statement, proof: { by: 'assumption', reason: '' } }]] };
}

/** Throws `Uncertifiable` as `extract` does. */
export function extractRefutation(signature: Signature, disproved: Disproved): format.Certificate {
  const { family, mode, witness, theorem } = disproved;
  const extractor = new Extractor(signature);
  const { declarations } = extractor;
  const { table } = declarations;
  extractor.add(theorem);
  const parameters = disproved.context.flatMap(({ entries }) => entries);
  for (const constant of [family, ...parameters]) declarations.number(constant);
  const parts = {
    modes: totalModes(mode),
    world: disproved.world.map((block) => declarations.block(block)),
    lacks: disproved.reading === 'theorem' ? 'outputs' : 'derivation',
    context: disproved.context.map(({ block, someValues }) => ({
      block: declarations.block(block),
      some: someValues.map((value) => table.add(value, 0)),
    })),
    inputs: disproved.inputs.flatMap((input) => (input ? table.add(input, 0) : [])),
    witness: table.constant(witness),
  } as const;
  const { certificate, theorems, numberOf } = extractor.finish();
  const firstParameter = numberOf(parameters[0] ?? witness.family);
  const refutation = { family: numberOf(family), ...parts, firstParameter, theorem: theorems.indexOf(theorem) };
  return { ...certificate, refutation };
}
