import { visibleLines } from './style.js';

/** Text for an XML or HTML element or a quoted attribute. Characters that XML forbids are replaced. */
export function escapeMarkup(text: string): string {
  return visibleLines(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
