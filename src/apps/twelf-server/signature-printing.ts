/** `decl` and the `Print` commands. */
import { Constant } from '../../language/lf/constant.js';
import { BlockLabel } from '../../language/lf/signature.js';
import { toTeX } from '../../output/listing/tex.js';
import { entryText } from './display.js';
import type { Session } from './session.js';
import type { Status } from './terminal.js';

export function printDeclaration(name: string, { terminal, parameters, development: { signature } }: Session): Status {
  const meaning = signature.lookUp(name);
  if (!(meaning instanceof Constant || meaning instanceof BlockLabel)) {
    terminal.line(`${name} has not been declared`);
    return 'ABORT';
  }
  const block = meaning instanceof BlockLabel ? meaning.blocks.find(({ span }) => span === meaning.span) : undefined;
  terminal.line(entryText(block ?? meaning, signature, parameters, { quantifiers: true }));
  return 'OK';
}

export function printSignature(session: Session, { program, tex }: { program?: boolean; tex?: boolean }): void {
  const { terminal, parameters, development, entries } = session;
  if (tex) terminal.line('\\begin{bigcode}');
  for (const entry of entries) {
    const text = entryText(entry, development.signature, parameters, { program });
    terminal.line(tex ? toTeX(text, development.signature) : text);
    terminal.checkpoint();
  }
  if (tex) terminal.line('\\end{bigcode}');
}

/** A line for each family, with all that can occur in its terms, latest first. `#>` marks a frozen one. */
export function printSubordination({ terminal, development: { signature } }: Session): void {
  const { subordination } = signature;
  for (const family of signature.constants.filter(({ isFamily, value }) => isFamily && !value)) {
    const below = new Set(subordination.directlyBelow(family));
    for (const lower of below) for (const next of subordination.directlyBelow(lower)) below.add(next);
    const names = [...below].sort((left, right) => right.id - left.id).map(({ name }) => name);
    terminal.line([family.name, subordination.isFrozen(family) ? '#>' : '|>', ...names].join(' '));
    terminal.checkpoint();
  }
}
