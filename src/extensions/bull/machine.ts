/** Reduction to weak head normal form (the paper's Definition 2), by need, and the count of all work on one command. */
import { Problem } from '../../language/diagnostics/problem.js';
import {
  apply,
  atUse,
  BROKEN,
  type Compound,
  compound,
  type Exposed,
  freshFor,
  instantiate,
  isBinder,
  isCompound,
  substitute,
  type Substitution,
  type Term,
} from './term.js';

export const MOST_STEPS = 20_000_000;

/** Whether a term is taken as it is, or for the untyped term that is left when its types and proof structure go. */
export type Reading = 'term' | 'essence';

export class Machine {
  private steps = 0;

  constructor(private readonly mostSteps = MOST_STEPS) {}

  spend(steps = 1): void {
    if ((this.steps += steps) <= this.mostSteps) return;
    throw new Problem(
      'limit/bull',
      `this command was stopped after ${this.mostSteps.toLocaleString('en')} steps`,
      undefined,
      {
        notes: ['A reduction or a subtyping problem is too large, or an essence has no normal form.'],
      },
    );
  }

  /** The outermost form of `term`, behind substitutions and solved holes. It reduces nothing. */
  expose(term: Term): Exposed {
    for (;;) {
      this.spend();
      if (term.kind === 'closure') term = term.exposed ??= this.push(this.expose(term.inner), term.substitution);
      else if (term.kind === 'hole' && term.hole.solution) {
        this.spend(term.parts.length);
        term = atUse(term.hole.solution, term);
      } else return term;
    }
  }

  /** As `expose`, and also behind all that the reading does not see (Figure 6). */
  view(term: Term, reading: Reading): Exposed {
    for (;;) {
      const form = this.expose(term);
      if (form.kind === 'ascribe') term = form.parts[1];
      else if (reading === 'term') return form;
      else if (form.kind === 'pair' || form.kind === 'proj_l' || form.kind === 'proj_r') term = form.parts[0];
      else if (form.kind === 'inj_l' || form.kind === 'inj_r' || form.kind === 'coe') term = form.parts[1];
      else if (form.kind === 'apply-relevant') term = form.parts[1];
      else return form.kind === 'match' ? apply(form.parts[2], form.parts[0]) : form;
    }
  }

  whnf(term: Term, reading: Reading = 'term'): Exposed {
    const start = this.view(term, reading);
    let form = start;
    for (;;) {
      let next: Term | undefined;
      if (form.kind === 'variable' || form.kind === 'constant') next = form.value;
      else if (form.kind === 'let') next = instantiate(form, form.domain);
      else if (isCompound(form) && form[reading]) next = form[reading];
      else if (isCompound(form) && isElimination(form)) {
        const head = this.whnf(form.parts[0], reading);
        next = contract(form, head);
        if (!next && head !== form.parts[0]) form = compound(form.kind, form.parts.with(0, head));
      }
      if (!next) break;
      form = this.view(next, reading);
    }
    if (isCompound(start) && start !== form) start[reading] = form;
    return form;
  }

  private push(form: Exposed, substitution: Substitution): Exposed {
    if (form.kind === 'variable') {
      for (let entry: Substitution | undefined = substitution; entry; entry = entry.rest) {
        if (entry.variable === form) return this.expose(entry.value);
        this.spend(1 / 16);
      }
      return form;
    }
    if (isBinder(form)) {
      const variable = form.pending ? freshFor(form) : form.variable;
      const body = form.pending ? instantiate(form, variable) : form.body;
      return { ...form, variable, domain: substitute(form.domain, substitution), body, pending: substitution };
    }
    if (!('parts' in form)) return form;
    this.spend(form.parts.length);
    const parts = form.parts.map((part) => substitute(part, substitution));
    return form.kind === 'hole' ? { ...form, parts } : compound(form.kind, parts, form.places);
  }
}

/** Whether its first part is what it takes apart. */
export function isElimination({ kind }: Compound): boolean {
  return kind === 'apply' || kind === 'apply-relevant' || kind === 'proj_l' || kind === 'proj_r' || kind === 'match';
}

/** Undefined if the elimination is stuck on `head`. */
function contract({ kind, parts }: Compound, head: Exposed): Term | undefined {
  if (head === BROKEN) return BROKEN;
  if (kind === 'proj_l' || kind === 'proj_r')
    return head.kind === 'pair' ? head.parts[kind === 'proj_l' ? 0 : 1] : undefined;
  if (kind !== 'match') return head.kind === 'lambda' ? instantiate(head, parts[1]) : undefined;
  if (head.kind !== 'inj_l' && head.kind !== 'inj_r') return undefined;
  return apply(parts[head.kind === 'inj_l' ? 2 : 3], head.parts[1]);
}
