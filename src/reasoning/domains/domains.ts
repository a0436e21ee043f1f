/** The constraint domains that `%use` installs. */
import type { Facts } from '../../totality/facts.js';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { declareBooleans } from './booleans.js';
import { declareInequalities } from './inequalities.js';
import { declareNumbers, type Numbers } from './numbers.js';
import { declareStrings } from './strings.js';
import { Vocabulary } from './vocabulary.js';
import { declareWords } from './word32.js';

export const DOMAIN_NAMES = [
  'equality/rationals',
  'inequality/rationals',
  'equality/strings',
  'equality/booleans',
  'equality/integers',
  'inequality/integers',
  'word32',
] as const;

/** The domains of one development. Installing one is journalled, like any other declaration. */
export class Domains {
  readonly installed = new Set<string>();
  numbers: Numbers | undefined = undefined;
  private readonly vocabulary: Vocabulary;

  constructor(private readonly facts: Facts) {
    this.vocabulary = new Vocabulary(facts);
  }

  /** Installs the domain, after any that it builds on. A second time, it does nothing. */
  use(name: string, span: Span): void {
    const { vocabulary } = this;
    const domain = DOMAIN_NAMES.find((known) => known === name);
    if (this.installed.has(name)) return;
    switch (domain) {
      case undefined:
        throw new Problem('domain/unknown', `there is no constraint domain ${name}`, span, {
          notes: [`The domains are ${DOMAIN_NAMES.join(', ')}.`],
        });
      case 'equality/rationals':
      case 'equality/integers':
        if (this.numbers) {
          throw new Problem('domain/incompatible', 'the rationals and the integers cannot both be used', span, {
            notes: ['They write their numbers and operators alike.'],
          });
        }
        this.facts.journal.set<Domains, 'numbers'>(
          this,
          'numbers',
          declareNumbers(vocabulary, domain === 'equality/integers'),
        );
        break;
      case 'inequality/rationals':
      case 'inequality/integers':
        this.use(domain.replace('inequality', 'equality'), span);
        declareInequalities(vocabulary, this.numbers!);
        break;
      case 'equality/strings':
        declareStrings(vocabulary);
        break;
      case 'equality/booleans':
        declareBooleans(vocabulary);
        break;
      case 'word32':
        declareWords(vocabulary);
    }
    this.facts.journal.add(this.installed, name);
  }
}
