/** Colours: from the lexer at once, and from the checker for what each name means. */
import { type Extension, RangeSetBuilder, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { Source } from '../../../language/diagnostics/source.js';
import { isUpperCase, Lexer, type Token } from '../../../language/syntax/lexer.js';
import { type Highlight, HIGHLIGHTS } from '../../../services/editor/vocabulary.js';

const MARKS = HIGHLIGHTS.map((highlight) => Decoration.mark({ class: `token-${highlight}` }));
const BY_TOKEN: Partial<Record<Token, Highlight>> = { keyword: 'keyword', type: 'keyword', string: 'string' };

/** Of the part that is in view. */
function lexicalColours({ state, viewport }: EditorView): DecorationSet {
  const colours = new RangeSetBuilder<Decoration>();
  const add = (from: number, to: number, highlight: Highlight | undefined): void => {
    if (highlight && to > viewport.from) colours.add(from, to, MARKS[HIGHLIGHTS.indexOf(highlight)]);
  };
  const lexer = new Lexer(new Source('', state.sliceDoc(0, viewport.to)));
  while (lexer.token !== 'end') {
    lexer.advanceQuietly();
    const { token, word, previousEnd, start, end, source } = lexer;
    if (source.text.slice(previousEnd, start).includes('%')) add(previousEnd, start, 'comment');
    if (token === 'none' && word === '%{') add(start, end, 'comment');
    else add(start, end, token === 'identifier' && isUpperCase(word) ? 'variable' : BY_TOKEN[token]);
  }
  return colours.finish();
}

/** `tokens` are the answer to the question `highlighting`. Comments are left to the lexer, which is never behind. */
function semanticColours(tokens: Uint32Array, text: Text): DecorationSet {
  const colours = new RangeSetBuilder<Decoration>();
  for (let at = 0, line = 1, column = 0; at < tokens.length; at += 5) {
    const [lines, columns, length, kind] = tokens.subarray(at, at + 4);
    [line, column] = [line + lines, lines > 0 ? columns : column + columns];
    const from = text.line(line).from + column;
    if (HIGHLIGHTS[kind] !== 'comment') colours.add(from, from + length, MARKS[kind]);
  }
  return colours.finish();
}

export const setMeanings = StateEffect.define<Uint32Array>();

const meanings = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(colours, { effects, changes, newDoc }) {
    const tokens = effects.find((effect) => effect.is(setMeanings))?.value as Uint32Array | undefined;
    return tokens ? semanticColours(tokens, newDoc) : colours.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const colouring: Extension = [meanings, EditorView.decorations.of(lexicalColours)];
