/** Hover, completion, code actions and definitions: each is a question to the checker. */
import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { type EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from '@codemirror/view';
import type { Span } from '../../../language/diagnostics/source.js';
import { isIdentifierCharacter } from '../../../language/syntax/lexer.js';
import { type Child, hint, html } from '../../../output/page/dom.js';
import type { Action } from '../../../services/editor/actions.js';
import type { Hover } from '../../../services/editor/hover.js';
import type { LiveCheck } from '../live-check.js';
import { button, moveWithArrows } from '../views/controls.js';

export interface Assistant {
  readonly check: LiveCheck;
  /** The file in the editor. */
  readonly shown: string;
  /** A function that carries out the action, unless the text has changed since this call. */
  prepare(action: Action): () => void;
  reveal(span: Span): void;
}

function hoverParts({ parts }: Hover): Child[] {
  return parts.flatMap(({ caption, code }) => [caption && hint(caption), code && html('pre', {}, code)]);
}

async function hoverAt({ check, shown }: Assistant, offset: number): Promise<Tooltip | null> {
  const hover = await check.ask('hover', shown, offset, undefined);
  if (!hover) return null;
  const dom = html('div', { class: 'hover' }, ...hoverParts(hover));
  return { pos: hover.span.start, end: hover.span.end, above: true, create: () => ({ dom }) };
}

async function complete({ check, shown }: Assistant, context: CompletionContext): Promise<CompletionResult | null> {
  const { pos, explicit, state } = context;
  if (!explicit && !isIdentifierCharacter(state.sliceDoc(Math.max(0, pos - 1), pos).charCodeAt(0) || 0)) return null;
  const found = await check.ask('completions', shown, pos, undefined);
  if (!found) return null;
  const options = found.items.map(({ name, detail }) => ({ label: name, info: detail }));
  return { from: found.span.start, options, filter: false };
}

const setInspector = StateEffect.define<Tooltip | null>();

const inspector = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, { effects, docChanged, selection }) {
    for (const effect of effects) if (effect.is(setInspector)) return effect.value;
    return docChanged || selection ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

/** Shows the hover and the actions at the cursor, for the keyboard and for touch. */
export async function inspect(assistant: Assistant, view: EditorView): Promise<void> {
  const { check, shown } = assistant;
  const { from, to } = view.state.selection.main;
  const { edition } = check;
  const [hover, actions = []] = await Promise.all([
    check.ask('hover', shown, from, undefined),
    check.ask('actions', shown, from, to),
  ]);
  if (edition !== check.edition || shown !== assistant.shown) return;
  const dismiss = (): void => view.dispatch({ effects: setInspector.of(null) });
  const close = (): void => {
    view.focus();
    dismiss();
  };
  const offers = actions.map((action) => {
    if (action.refusal !== undefined) return hint(`${action.title}: ${action.refusal}`);
    const carryOut = assistant.prepare(action);
    return button(action.title, () => (close(), carryOut()));
  });
  const content = [...(hover ? hoverParts(hover) : []), ...offers];
  const attributes = { class: 'hover inspector', role: 'dialog', 'aria-label': 'At the cursor', tabindex: -1 };
  const dom = html('div', attributes, ...(content.length > 0 ? content : [hint('There is nothing to show here.')]));
  dom.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  // A click elsewhere may itself be changing the view, which must finish first.
  dom.addEventListener('focusout', () =>
    setTimeout(() => dom.isConnected && !dom.matches(':focus-within') && dismiss()),
  );
  // Safari does not focus a button that is pressed, and the focus would leave before the click.
  dom.addEventListener('mousedown', (event) => event.target instanceof HTMLButtonElement && event.preventDefault());
  moveWithArrows(dom, 'ArrowUp', 'ArrowDown');
  view.dispatch({ effects: setInspector.of({ pos: from, create: () => ({ dom }) }) });
  (dom.querySelector('button') ?? dom).focus({ preventScroll: true });
}

async function goToDefinition(assistant: Assistant, { state }: EditorView): Promise<void> {
  const span = await assistant.check.ask('definition', assistant.shown, state.selection.main.head, undefined);
  if (span) assistant.reveal(span);
}

export function assistance(assistant: Assistant): Extension {
  return [
    inspector,
    hoverTooltip((_, offset) => hoverAt(assistant, offset), { hideOnChange: true }),
    // Nothing is selected at first, so that Enter still ends a line.
    autocompletion({ override: [(context) => complete(assistant, context)], selectOnOpen: false, icons: false }),
    keymap.of([
      { key: 'Mod-.', run: (view) => (void inspect(assistant, view), true) },
      { key: 'F12', run: (view) => (void goToDefinition(assistant, view), true) },
    ]),
  ];
}
