/** Explains a type error by a shadowed name, if the declaration is well typed with that name's earlier meaning. */
import { Blocked, Problem, type Related } from '../diagnostics/problem.js';
import { nameWithin, type Range, type Source } from '../diagnostics/source.js';
import type { Constant } from '../lf/constant.js';
import { Printer } from '../lf/printer.js';
import type { Signature } from '../lf/signature.js';
import type { Identifier } from '../syntax/surface.js';
import type { Rereading } from './approximate.js';

const MOST_REREADINGS = 40;
const MOST_EARLIER_MEANINGS = 3;

interface Use {
  readonly identifier: Identifier;
  /** Set if the name means a bound variable there. */
  readonly binder: Range | undefined;
}

interface Replacement extends Use {
  readonly earlier: Constant;
}

class Rereader {
  private readonly meanings = new Map<string, Constant[]>();
  private rereadings = 0;

  constructor(
    private readonly signature: Signature,
    private readonly read: (rereading: Rereading) => unknown,
  ) {}

  /** Extends `chosen` until the declaration passes. Each replacement must get rid of the error before it. */
  mend(chosen: readonly Replacement[], previous?: Problem): readonly Replacement[] | undefined {
    if (++this.rereadings > MOST_REREADINGS) return undefined;
    const uses: Use[] = [];
    let problem: Problem;
    try {
      this.read((identifier, binder) => {
        const earlier = chosen.find((other) => other.identifier === identifier)?.earlier;
        if (!earlier) uses.push({ identifier, binder });
        return earlier;
      });
      return chosen;
    } catch (error) {
      if (error instanceof Blocked) return undefined;
      if (!(error instanceof Problem)) throw error;
      problem = error;
    }
    const place = problem.span?.start ?? 0;
    if (problem.message === previous?.message && place === previous.span?.start) return undefined;
    const distance = ({ identifier }: Use): number => Math.abs(identifier.start - place);
    for (const use of uses.sort((left, right) => distance(left) - distance(right))) {
      for (const earlier of this.hiddenBy(use)) {
        const mended = this.mend([...chosen, { ...use, earlier }], problem);
        if (mended) return mended;
      }
    }
    return undefined;
  }

  /** The latest first. */
  private hiddenBy({ identifier: { name }, binder }: Use): Constant[] {
    const { signature, meanings } = this;
    const isNamed = (constant: Constant): boolean =>
      constant.name === name && !signature.generated.declarations.has(constant);
    if (!meanings.has(name)) meanings.set(name, signature.constants.filter(isNamed).reverse());
    const hidden = meanings.get(name)!.filter((constant) => binder || signature.isShadowed(constant));
    return hidden.slice(0, MOST_EARLIER_MEANINGS);
  }
}

function placesOf({ binder, earlier }: Replacement, signature: Signature, source: Source): Related[] {
  const { name } = earlier;
  const later = signature.lookUp(name);
  const declared = later && 'span' in later && later.span ? nameWithin(later.span, name) : undefined;
  const shadow = binder ? source.span(binder) : declared;
  return [
    ...(earlier.span ? [{ message: `the ${name} that would fit`, span: nameWithin(earlier.span, name) }] : []),
    ...(shadow ? [{ message: `the ${name} that shadows it`, span: shadow }] : []),
  ];
}

/** `read` reconstructs the declaration that has `problem` once more. */
export function explainShadowing(
  problem: Problem,
  signature: Signature,
  source: Source,
  read: (rereading: Rereading) => unknown,
): Problem {
  const replacements = new Rereader(signature, read).mend([]) ?? [];
  const distinct = [...new Map(replacements.map((replacement) => [replacement.earlier, replacement])).values()];
  if (distinct.length === 0) return problem;
  const { code, message, span, explanation } = problem;
  const notes = distinct.map(({ binder, earlier }) => {
    const shadow = `${binder ? 'The bound variable' : 'A later'} ${earlier.name}`;
    const declaration = earlier.value ? '' : `, ${Printer.declaration(signature, earlier).slice(0, -1)}`;
    return `${shadow} shadows the one that would fit${declaration}. Rename one of them.`;
  });
  return new Problem(code, message, span, {
    ...explanation,
    notes: [...(explanation.notes ?? []), ...notes],
    related: [...(explanation.related ?? []), ...distinct.flatMap((found) => placesOf(found, signature, source))],
  });
}
