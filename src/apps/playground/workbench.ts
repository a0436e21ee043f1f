/** Joins the open project, the editor, the checker and the panels. */
import type { Diagnostic as Mark } from '@codemirror/lint';
import type { BrowserHost } from '../../host/browser/host.js';
import type { Span } from '../../language/diagnostics/source.js';
import { html } from '../../output/page/dom.js';
import { isUnprovedTheorem } from '../../output/report/outcome.js';
import { visible, visibleLines } from '../../output/report/style.js';
import { describeStart, fullMessage } from '../../output/report/text.js';
import { readSource } from '../../pipeline/files.js';
import type { Action } from '../../services/editor/actions.js';
import type { Edit } from '../../services/editor/edits.js';
import { drafts } from './drafts.js';
import { assistance, type Assistant } from './editor/assistance.js';
import { Editor } from './editor/editor.js';
import { LiveCheck, type Report, type Target } from './live-check.js';
import { Project } from './project.js';
import type { SavedProject } from './project-files.js';
import { type Search, Searches } from './searches.js';
import { showCatalogue } from './views/catalogue.js';
import { button, notify, part, selectTab } from './views/controls.js';
import { showStatus, showVerdict } from './views/findings.js';
import { resultsOf, type ResultsOwner } from './views/results.js';
import { SearchPanel } from './views/search-panel.js';

const SEVERITIES = { error: 'error', warning: 'warning', note: 'info' } as const;

export class Workbench implements Assistant, ResultsOwner {
  project!: Project;
  readonly check: LiveCheck;
  readonly editor: Editor;
  readonly searches: Searches;
  private readonly searchPanel: SearchPanel;
  /** Undefined from a change until the checker has something to say of it. */
  private report: Report | undefined = undefined;
  private hasDraft = false;

  constructor(private readonly host: BrowserHost) {
    const target = (): Target => ({ entry: this.project.entry, unsafe: part<HTMLInputElement>('unsafe').checked });
    this.check = new LiveCheck(host, target, (report) => this.hear(report));
    this.searches = new Searches(host, this.check, target);
    this.editor = new Editor(part('editor'), assistance(this), (name, text) => this.write(name, text));
    this.searchPanel = new SearchPanel({
      prepareEdits: () => this.prepareEdits(),
      reveal: (span) => this.reveal(span),
      onBusy: () => this.showStop(),
    });
  }

  get shown(): string {
    return this.editor.shown;
  }

  open(id: string, saved: SavedProject): void {
    this.project = new Project(this.host.files, id, saved);
    this.hasDraft = drafts.ids().includes(id);
    this.recheck();
    this.searchPanel.clear();
    for (const panel of ['results', 'rules']) part(panel).replaceChildren();
    this.showPanel('results');
    this.editor.clear();
    this.showFile(saved.open);
  }

  recheck(isTyping = false): void {
    this.report = undefined;
    this.check.changed(isTyping);
    showStatus(part('status'), 'busy', 'Checking…');
    part('panels').dataset.stale = 'true';
    this.showStop();
  }

  /** A file that is not the project's is shown read-only. */
  showFile(name: string): void {
    const { project } = this;
    const text = project.textOf(name);
    if (text !== undefined && name !== project.open) {
      const { entry } = project;
      project.open = name;
      if (this.hasDraft) this.save();
      if (project.entry !== entry) this.recheck();
    }
    this.editor.show(name, text ?? readSource(this.host.files, name).text, text === undefined);
    this.showTabs();
    this.annotate();
  }

  addFile(name: string): void {
    const { entry } = this.project;
    this.write(name, '');
    if (entry !== this.project.open) this.write(entry, `${this.project.textOf(entry)!.trimEnd()}\n${name}\n`);
    this.showFile(name);
  }

  removeFile(name: string): void {
    this.project.remove(name);
    this.save();
    this.recheck();
    this.showFile(this.project.open);
  }

  showPanel(id: string): void {
    selectTab(part('panel-tabs'), part(`${id}-tab`));
    for (const panel of part('panels').children) (panel as HTMLElement).hidden = panel.id !== id;
    void this.showRules();
  }

  isOwn(path: string): boolean {
    return this.project.textOf(path) !== undefined;
  }

  reveal(span: Pick<Span, 'source' | 'start'>): void {
    const name = this.project.nameOf(span.source.path);
    if (!this.host.files.status(name)) return;
    if (name !== this.shown) this.showFile(name);
    this.editor.goTo(span);
  }

  prepare(action: Action): () => void {
    const edit = this.prepareEdits();
    return () => edit(action.edits ?? []) && !action.edits && this.run(this.searches.forAction(action), true);
  }

  search(kind: 'prove' | 'refute', theorem: string): void {
    this.run(this.searches[kind](theorem));
  }

  run(search: Search, inserts = false): void {
    this.showPanel('search');
    void this.searchPanel.run(search, inserts);
  }

  stop(): void {
    if (this.searchPanel.isBusy) this.searchPanel.stop();
    else if (!this.report?.isFinal) this.check.interrupt();
  }

  private prepareEdits(): (edits: readonly Edit[]) => boolean {
    const { edition } = this.check;
    return (edits) => {
      const names = new Set(edits.map(({ span }) => this.project.nameOf(span.source.path)));
      const refuse = (reason: string): false => (notify(`Nothing was changed: ${reason}.`), false);
      if (edition !== this.check.edition) return refuse('the text has changed since this was offered');
      if (![...names].every((name) => this.isOwn(name))) return refuse('the standard library cannot be edited');
      for (const name of names) {
        const changes = edits
          .filter(({ span }) => this.project.nameOf(span.source.path) === name)
          .map(({ span, text }) => ({ from: span.start, to: span.end, insert: text }));
        this.editor.change(name, this.project.textOf(name)!, changes);
      }
      if (edits.length > 0) this.reveal(edits[0].span);
      return true;
    };
  }

  private write(name: string, text: string): void {
    this.project.write(name, text);
    this.save();
    this.recheck(true);
  }

  private save(): void {
    const { id, saved } = this.project;
    if (!drafts.write(id, saved)) return notify('This browser does not store the text. Use Share to keep it.');
    if (!this.hasDraft) showCatalogue(id);
    this.hasDraft = true;
  }

  private hear(report: Report): void {
    const { running, isFinal, theorems, diagnostics } = (this.report = report);
    if (isFinal) showVerdict(part('status'), report);
    else showStatus(part('status'), 'busy', running ? `Running ${visible(describeStart(running))}…` : 'Certifying…');
    this.showStop();
    this.annotate();
    if (!isFinal && !running) return;
    part('results').replaceChildren(...resultsOf(report, this));
    part('panels').dataset.stale = 'false';
    const unproved = diagnostics.filter(isUnprovedTheorem).map(({ details }) => details!.theorem as string);
    const names = new Set([...unproved, ...theorems.map(({ name }) => name).reverse()]);
    part('theorem-names').replaceChildren(...Array.from(names, (value) => html('option', { value })));
    void this.showRules();
  }

  private async showRules(): Promise<void> {
    if (part('rules').hidden || !this.report?.isFinal) return;
    const { rulesOf } = await import('./views/rules.js');
    const book = await this.check.ask('rulebook', this.check.sources.at(-1)?.path ?? '', 0, undefined);
    part('rules').replaceChildren(...(book ? rulesOf(book, (path) => this.isOwn(path)) : []));
  }

  private showStop(): void {
    part('stop').hidden = !this.searchPanel.isBusy && this.report?.isFinal === true;
  }

  private showTabs(): void {
    const [list, names] = [part('files'), [...new Set([...this.project.names, this.shown])]];
    const hadFocus = list.contains(document.activeElement);
    const tabs = names.map((name) => {
      const label = this.isOwn(name) ? name : `totalf/${this.host.files.paths.basename(name)} (read-only)`;
      return button(visible(label), () => this.showFile(name), { role: 'tab' });
    });
    const chosen = tabs[names.indexOf(this.shown)];
    list.replaceChildren(...tabs);
    selectTab(list, chosen);
    list.scrollLeft = chosen.offsetLeft + (chosen.offsetWidth - list.clientWidth) / 2;
    if (hadFocus) chosen.focus();
    part('remove-file').hidden = this.project.names.length === 1 || !this.isOwn(this.shown);
  }

  /** Puts the report's diagnostics, and the colours of names, on the file in the editor. */
  private annotate(): void {
    const { report, shown, project } = this;
    if (!report) return;
    const marks = report.diagnostics.flatMap((diagnostic): Mark[] => {
      const { span, severity, code } = diagnostic;
      if (!span || project.nameOf(span.source.path) !== shown) return [];
      const actions = report.actions?.get(diagnostic)?.map((one) => ({ name: one.title, apply: this.prepare(one) }));
      const message = visibleLines(fullMessage(diagnostic));
      return [{ from: span.start, to: span.end, severity: SEVERITIES[severity], source: code, message, actions }];
    });
    this.editor.mark(marks);
    if (!report.isFinal) return;
    void this.check
      .ask('highlighting', shown, 0, undefined)
      .then((tokens) => tokens && shown === this.shown && this.editor.colour(tokens));
  }
}
