/** The panel that runs one search at a time, and shows what it finds. */
import type { Span } from '../../../language/diagnostics/source.js';
import { hint, html } from '../../../output/page/dom.js';
import { visible } from '../../../output/report/style.js';
import type { Edit } from '../../../services/editor/edits.js';
import type { Found, Search } from '../searches.js';
import { button, download, part } from './controls.js';
import { codeBlock, placeButton, problemList } from './findings.js';

/** A thread in a browser does not wait for its output to be read. */
const MOST_OUTPUT = 2 ** 20;

export interface SearchOwner {
  /** A function that makes edits, and says whether it did: it does not if the text has changed since this call. */
  prepareEdits(): (edits: readonly Edit[]) => boolean;
  reveal(span: Span): void;
  onBusy(): void;
}

export class SearchPanel {
  private readonly found = part('found');
  private running: AbortController | undefined = undefined;

  constructor(private readonly owner: SearchOwner) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  stop(): void {
    this.running?.abort('Stopped.');
  }

  clear(): void {
    this.stop();
    this.found.replaceChildren();
  }

  /** With `inserts`, a proof goes into the source at once. */
  async run(search: Search, inserts = false): Promise<void> {
    this.stop();
    const running = (this.running = new AbortController());
    const edit = this.owner.prepareEdits();
    const [output, ending] = [html('div'), html('div', {}, hint('Searching…'))];
    this.found.replaceChildren(html('h3', {}, visible(search.title)), output, ending);
    this.owner.onBusy();
    let characters = 0;
    const onOutput = (text: string): void => {
      output.append(codeBlock(text));
      if ((characters += text.length) > MOST_OUTPUT) running.abort('Stopped, since the answers are too long to show.');
    };
    try {
      const found = await search.run({ signal: running.signal, onOutput });
      if (found.text) onOutput(found.text);
      output.before(...this.headOf(found, edit, inserts));
      ending.replaceChildren(...problemList(found.diagnostics, (span) => placeButton(span, this.owner.reveal)));
    } catch (error) {
      if (error !== running.signal.reason) throw error;
      ending.replaceChildren(hint(String(error)));
    } finally {
      if (this.running === running) this.running = undefined;
      this.owner.onBusy();
    }
  }

  private headOf(found: Found, edit: (edits: readonly Edit[]) => boolean, inserts: boolean): HTMLElement[] {
    const { headline, edits = [], disproof } = found;
    if (headline === undefined) return [];
    const head = html('p', { class: 'buttons' }, html('b', {}, visible(headline)));
    const insertion = button('Insert into the source', () => edit(edits) && insertion.replaceWith(hint('Inserted.')));
    if (edits.length > 0) head.append(insertion);
    if (edits.length > 0 && inserts) insertion.click();
    if (disproof)
      head.append(button('Download the disproof', () => download(`${disproof.theorem}.m2`, disproof.certificate)));
    return [head];
  }
}
