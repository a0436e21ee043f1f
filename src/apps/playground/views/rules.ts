/** The panel that shows the development as grammars, inference rules and statements. It is loaded on demand. */
import { hint, html, section } from '../../../output/page/dom.js';
import { RuleDrawer } from '../../../output/page/rules.js';
import type { Rulebook } from '../../../output/rules/model.js';

/** What the files that `isOwn` accepts declare. */
export function rulesOf(book: Rulebook, isOwn: (path: string) => boolean): HTMLElement[] {
  const drawer = new RuleDrawer(book);
  const isShown = ({ file }: { readonly file?: string }): boolean => file !== undefined && isOwn(file);
  const statements = book.statements.filter(isShown).flatMap((statement) => {
    const caveat = statement.caveat && ` (${statement.caveat})`;
    return [html('h4', {}, drawer.name(statement.symbol), caveat), drawer.statement(statement)];
  });
  const sections = drawer.sections(book.entries.filter(isShown));
  if (statements.length > 0) sections.push(section('Theorems', ...statements));
  return sections.length > 0 ? sections : [hint('Nothing is declared yet.')];
}
