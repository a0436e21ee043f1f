/** Draws the parts of a rulebook. Their style is in `rules.css`. */
import {
  type Entry,
  type Expression,
  FORMS,
  type Grammar,
  HEADINGS,
  inWrittenOrder,
  isAnonymous,
  type Judgment,
  type Phrase,
  type Rule,
  type Rulebook,
  scriptsOf,
  type Statement,
} from '../rules/model.js';
import { type Child, html, section } from './dom.js';

export interface RuleLinks {
  /** Where the names that an entry declares lead. */
  readonly toEntry?: (entry: Entry) => string;
  readonly toSource?: (file: string, line: number) => string | undefined;
}

/** Brackets around no more pieces than this move to the next line whole. */
const SHORT_GROUP = 24;

function separated(parts: readonly Child[][], separator: string): Child[] {
  return parts.flatMap((part, i) => (i === 0 ? part : [separator, ...part]));
}

export class RuleDrawer {
  /** By the symbol that each declares. */
  readonly entries: ReadonlyMap<number, Entry>;

  constructor(
    readonly book: Rulebook,
    private readonly links: RuleLinks = {},
  ) {
    this.entries = new Map(book.entries.map((entry) => [entry.symbol, entry]));
  }

  /** A section for each kind of entry that there is. */
  sections(entries: readonly Entry[] = this.book.entries): HTMLElement[] {
    return Object.entries(HEADINGS).flatMap(([kind, heading]) => {
      const drawn = entries.filter((entry) => entry.kind === kind).map((entry) => this.entry(entry));
      return drawn.length > 0 ? [section(heading, ...drawn)] : [];
    });
  }

  entry(entry: Entry): HTMLElement {
    const { file, line, kind } = entry;
    const href = file !== undefined && line !== undefined && this.links.toSource?.(file, line);
    const source = href && html('a', { href, class: 'to-source', title: `${file}:${line}` }, 'source');
    const body =
      kind === 'grammar' ? this.grammar(entry) : kind === 'judgment' ? this.judgment(entry) : this.phrase(entry.text);
    return html('div', { class: `typeset ${kind}` }, source, ...body);
  }

  statement({ text, blocks }: Statement): HTMLElement {
    const items = blocks.map((block) => html('li', {}, ...this.phrase(this.book.blocks[block])));
    return html(
      'div',
      { class: 'typeset statement' },
      html('p', {}, ...this.phrase(text)),
      items.length > 0 && html('ul', {}, ...items),
    );
  }

  /** A constant by its full name. */
  name(symbol: number): HTMLElement {
    return this.constant(symbol, this.book.symbols[symbol].name);
  }

  private grammar({ symbol, metavariable, productions, remark }: Grammar): Child[] {
    const alternatives = productions.map((production) => html('li', {}, ...this.expression(production)));
    return [
      html(
        'span',
        { class: 'nonterminal' },
        this.name(symbol),
        ' ',
        ...(metavariable ? this.expression(metavariable) : []),
      ),
      html('ul', {}, ...alternatives, remark !== undefined && html('li', { class: 'legend' }, `(${remark})`)),
    ];
  }

  private judgment({ form, legend, rules }: Judgment): Child[] {
    return [
      html(
        'p',
        {},
        html('span', { class: 'form' }, ...this.expression(form)),
        ' ',
        html('span', { class: 'legend' }, ...this.phrase(legend), rules.length === 0 && ' (no rules)'),
      ),
      html('div', { class: 'rules' }, ...rules.map((rule) => this.rule(rule))),
    ];
  }

  private rule({ symbol, premises, conclusion, isCoinductive }: Rule): HTMLElement {
    const own = this.book.symbols[symbol];
    const above = premises.map((premise) => html('span', { class: 'premise' }, ...this.expression(premise)));
    return html(
      'div',
      {
        class: isCoinductive ? 'rule coinductive' : 'rule',
        role: 'group',
        'aria-label': `${isCoinductive ? 'Coinductive rule' : 'Rule'} ${own.name}`,
      },
      html('div', { class: 'premises' }, ...above),
      html('div', { class: 'conclusion' }, ...this.expression(conclusion)),
      !isAnonymous(own) && html('div', { class: 'rule-name' }, html('span', {}, ...this.spelt(symbol, own.shortName))),
    );
  }

  private phrase(phrase: Phrase): Child[] {
    return phrase.flatMap((part) =>
      typeof part === 'string' ? part : html('span', { class: 'formula' }, ...this.expression(part)),
    );
  }

  private expression(expression: Expression): Child[] {
    if ('variable' in expression) {
      const { stem, subscript, primes } = scriptsOf(expression.variable);
      return [html('var', {}, stem, subscript && html('sub', {}, subscript), '′'.repeat(primes))];
    }
    const parts = expression.parts.map((part) => this.expression(part));
    if ('form' in expression) {
      const [before, between, after] = FORMS[expression.form];
      const pieces = [before, ...separated(parts, between), after];
      const isShortGroup = expression.form === 'group' && pieces.length <= SHORT_GROUP;
      return isShortGroup ? [html('span', { class: 'group' }, ...pieces)] : pieces;
    }
    const symbol = this.book.symbols[expression.symbol];
    return separated(inWrittenOrder<Child[]>(symbol, [this.constant(expression.symbol, symbol.shortName)], parts), ' ');
  }

  private constant(symbol: number, text: string): HTMLElement {
    const { name, owner } = this.book.symbols[symbol];
    const entry = this.entries.get(owner);
    const href = entry && this.links.toEntry?.(entry);
    const attributes = { class: 'constant', ...(href && { href }), ...(name !== text && { title: name }) };
    return html(href ? 'a' : 'span', attributes, ...this.spelt(symbol, text));
  }

  /** `bdi` keeps a name that reads from right to left from changing places with its neighbours. */
  private spelt(symbol: number, text: string): Child[] {
    const { version } = this.book.symbols[symbol];
    return [
      /^[ -~]*$/.test(text) ? text : html('bdi', {}, text),
      version !== undefined && html('sup', {}, `(${version})`),
    ];
  }
}
