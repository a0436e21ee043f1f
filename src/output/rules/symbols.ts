/** Numbers the constants that a rulebook shows, and notes who mentions which. */
import type { SortDisplay } from '../../extensions/sorts/display.js';
import type { Constant } from '../../language/lf/constant.js';
import { operandCount } from '../../language/lf/printer.js';
import { withoutSignature } from '../../language/lf/scope.js';
import type { Signature } from '../../language/lf/signature.js';
import type { RuleSymbol } from './model.js';

function ownerOf(constant: Constant): Constant {
  return constant.isDefined ? constant : constant.family;
}

export class Symbols {
  readonly all: RuleSymbol[] = [];
  private readonly numbers = new Map<Constant, number>();
  private readonly versions = new Map<Constant, number>();
  /** For each name without its signature, the full names that have it. */
  private readonly fullNames = new Map<string, Set<string>>();
  private mentioned = new Set<Constant>();

  /** Those of the signature, and the stand-ins for its sorts. */
  readonly constants: readonly Constant[];

  constructor(
    readonly signature: Signature,
    readonly sorts?: SortDisplay,
  ) {
    this.constants = [...signature.constants, ...(sorts?.families ?? [])];
    const latest = new Map<string, { constant: Constant; version: number }>();
    for (const constant of this.constants) {
      const { name } = constant;
      const shadowed = latest.get(name);
      if (shadowed) this.versions.set(shadowed.constant, shadowed.version);
      latest.set(name, { constant, version: (shadowed?.version ?? 0) + 1 });
      const short = withoutSignature(name);
      this.fullNames.set(short, (this.fullNames.get(short) ?? new Set<string>()).add(name));
    }
  }

  numberOf(constant: Constant): number {
    let number = this.numbers.get(constant);
    if (number !== undefined) return number;
    const { name, fixity, binders, implicit } = constant;
    const owner = ownerOf(constant) === constant ? this.all.length : this.numberOf(ownerOf(constant));
    const short = withoutSignature(name);
    this.numbers.set(constant, (number = this.all.length));
    this.all.push({
      name,
      shortName: constant.id >= 0 && this.fullNames.get(short)?.size === 1 ? short : name,
      version: this.versions.get(constant),
      arity: fixity ? operandCount(fixity) : binders.length - implicit,
      fixity: fixity?.kind,
      owner,
    });
    return number;
  }

  mention(constant: Constant): number {
    if (constant !== this.sorts?.intersection) this.mentioned.add(ownerOf(constant));
    return this.numberOf(constant);
  }

  /** What `build` returns, and the owners of what it mentions. */
  watching<Built>(build: () => Built): [Built, Constant[]] {
    this.mentioned = new Set();
    return [build(), [...this.mentioned]];
  }
}
