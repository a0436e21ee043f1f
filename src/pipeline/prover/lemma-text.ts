/** The lemmas that the prover found, as Twelf source. */
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { forallGText } from '../../reasoning/prover/contexts.js';
import { programText, totalText } from '../../reasoning/prover/program-text.js';
import type { Discoveries } from './plan.js';

/** One paragraph for each. It declares the blocks that it prints, so that later text does not print them again. */
export function lemmaTexts({ vocabulary, programs, widerWorld }: Discoveries, signature: Signature): string[] {
  const proposal = widerWorld && forallGText(widerWorld, signature).replace(/\s+/g, ' ');
  const families = vocabulary.map((family) =>
    [family, ...family.constructors].map((constant) => Printer.declaration(signature, constant)).join('\n'),
  );
  const proofs = programs.map((program) => {
    const text = `${programText(program, [], signature)}\n${totalText(program.groups.at(-1)!, signature)}`;
    for (const block of new Set(program.groups.flat().flatMap(({ world }) => world)))
      if (!signature.blocks.includes(block)) signature.declareBlock(block);
    return text;
  });
  return [...(proposal ? [`% It is proved under binders, as if it began: ${proposal}`] : []), ...families, ...proofs];
}
