/** `Style.check`: finds the variables that are not named as the `%name` of their family prefers. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant, NamePreference } from '../../language/lf/constant.js';
import { erase, simpleTarget, type SimpleType, simpleTypeOf } from '../../language/lf/simple-type.js';
import { Tag, type Term } from '../../language/lf/term.js';
import { lexemesOf } from '../../services/editor/reading.js';
import { headline } from './messages.js';
import type { Session } from './session.js';

/** A clause's own variables are existential. The roles change places in each premise. */
type Role = keyof NamePreference;

const OPPOSITE = { existential: 'universal', universal: 'existential' } as const;

interface Misnamed {
  readonly name: string;
  readonly isImplicit: boolean;
  readonly family: Constant;
  readonly preferred: readonly string[];
}

function preferredNames({ existential, universal }: NamePreference, role: Role): readonly string[] {
  if (role === 'existential') return existential;
  return universal.length > 0 ? universal : existential.map((name) => name.toLowerCase());
}

/** Goes over the written parts of a constant: not its implicit arguments, nor the types of its implicit variables. */
class Walk {
  readonly misnamed: Misnamed[] = [];
  private readonly slots: readonly SimpleType[];
  private readonly bound: SimpleType[] = [];

  constructor({ binders, implicit, target, value }: Constant) {
    this.slots = binders.map(({ type }) => erase(type));
    binders.forEach(({ name, type }, i) => {
      this.variable(name, this.slots[i], 'existential', i < implicit);
      if (i >= implicit) this.term(type, undefined, 'universal');
    });
    this.term(target, undefined, 'existential');
    if (value) this.term(value, undefined, 'existential');
  }

  /** `role` is that of the variables of its leading binders. Only a λ needs the `type`. */
  private term(term: Term, type: SimpleType | undefined, role: Role): void {
    if (term.tag === Tag.Pi) {
      this.term(term.args[0], undefined, OPPOSITE[role]);
      this.under(term.head, erase(term.args[0]), term.args[1], undefined, role);
    } else if (term.tag === Tag.Lambda) {
      if (type?.domain) this.under(term.head, type.domain, term.args[0], type.codomain, role);
    } else {
      let rest = this.typeOfHead(term);
      for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) {
        this.term(arg, rest?.domain, 'universal');
        rest = rest?.codomain;
      }
    }
  }

  private typeOfHead(root: Term): SimpleType | undefined {
    if (root.tag === Tag.Constant) return simpleTypeOf(root.head);
    return root.tag === Tag.Slot ? this.slots[root.index] : this.bound.at(-1 - root.index);
  }

  private under(
    name: string | undefined,
    domain: SimpleType,
    body: Term,
    type: SimpleType | undefined,
    role: Role,
  ): void {
    this.variable(name, domain, role, false);
    this.bound.push(domain);
    this.term(body, type, role);
    this.bound.pop();
  }

  private variable(name: string | undefined, type: SimpleType, role: Role, isImplicit: boolean): void {
    const { family } = simpleTarget(type);
    if (name === undefined || !family?.names) return;
    const preferred = preferredNames(family.names, role);
    const fits = (stem: string): boolean => name.startsWith(stem) && !/\p{L}/u.test(name.slice(stem.length));
    if (!preferred.some(fits)) this.misnamed.push({ name, isImplicit, family, preferred });
  }
}

/** Terms keep no places, so this goes by the name. Undefined for a variable that reconstruction named. */
function placeOf({ name, isImplicit }: Misnamed, declaration: Span): Span | undefined {
  const [first, second] = lexemesOf(declaration.source, declaration).filter(
    ({ token, word }, i, all) =>
      token === 'identifier' && word === name && ['[', '{'].includes(all[i - 1]?.token) !== isImplicit,
  );
  return second && !isImplicit ? declaration : first && declaration.source.span(first);
}

export function checkStyle({ terminal, development }: Session): void {
  for (const constant of development.signature.constants) {
    if (!constant.span) continue;
    const warnings = new Set<string>();
    for (const variable of new Walk(constant).misnamed) {
      const { name, family, preferred } = variable;
      const span = placeOf(variable, constant.span);
      const message = `by the %name of ${family.name}, the variable ${name} should be named ${preferred.join(' or ')}`;
      if (span) warnings.add(`${headline(span, 'warning')}\n${message}`);
    }
    for (const warning of warnings) terminal.line(warning);
    terminal.checkpoint();
  }
}
