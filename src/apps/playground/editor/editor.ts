/** One CodeMirror view, with a state and an undo history for each file. */
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic as Mark, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { type ChangeSpec, EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Range } from '../../../language/diagnostics/source.js';
import { colouring, setMeanings } from './colouring.js';

/** Tab is left alone, so that it moves on to the next control. */
const BASICS: Extension = [
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  history(),
  bracketMatching(),
  colouring,
  EditorView.lineWrapping,
  EditorState.languageData.of(() => [{ commentTokens: { line: '%' } }]),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
];

export class Editor {
  readonly view: EditorView;
  shown = '';
  /** Of the files that are not shown. */
  private readonly states = new Map<string, EditorState>();

  constructor(
    parent: HTMLElement,
    private readonly extension: Extension,
    private readonly onEdit: (name: string, text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Forgets every file. */
  clear(): void {
    this.states.clear();
    this.shown = '';
  }

  show(name: string, text: string, isReadOnly: boolean): void {
    this.states.set(this.shown, this.view.state);
    this.view.setState(this.stateOf(name, text, isReadOnly));
    this.shown = name;
    this.view.dispatch({ scrollIntoView: true });
  }

  /** As one step that can be undone. `text` is the file's present text. */
  change(name: string, text: string, changes: ChangeSpec): void {
    const step = { changes, annotations: isolateHistory.of('full') };
    if (name === this.shown) return this.view.dispatch(step);
    const { state } = this.stateOf(name, text, false).update(step);
    this.states.set(name, state);
    this.onEdit(name, state.doc.toString());
  }

  goTo({ start }: Pick<Range, 'start'>): void {
    const anchor = Math.min(start, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.view.focus();
  }

  mark(marks: readonly Mark[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  colour(tokens: Uint32Array): void {
    this.view.dispatch({ effects: setMeanings.of(tokens) });
  }

  private stateOf(name: string, text: string, isReadOnly: boolean): EditorState {
    const kept = this.states.get(name);
    if (kept?.doc.toString() === text) return kept;
    const extensions = [
      this.extension,
      BASICS,
      EditorState.readOnly.of(isReadOnly),
      EditorView.contentAttributes.of({ 'aria-label': name }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && this.onEdit(name, state.doc.toString())),
    ];
    return EditorState.create({ doc: text, extensions });
  }
}
