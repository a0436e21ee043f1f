/** The extension's own code, with stand-ins for VS Code and for the protocol's client. */
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { activate, deactivate } from '../../editors/vscode/src/extension.js';

const editor = vi.hoisted(() => ({}));

vi.mock('vscode', () => ({
  commands: { registerCommand: (name, run) => (editor.commands[name] = run) },
  workspace: {
    getConfiguration: (section) => ({ get: (key) => editor.settings[`${section}.${key}`] }),
    onDidChangeConfiguration: (listener) => (editor.onSettings = listener),
  },
  window: {
    createOutputChannel: () => ({ appendLine: (text) => editor.output.push(text), show: () => undefined }),
    showErrorMessage: (text) => editor.notifications.push(`error ${text}`),
    showWarningMessage: (text) => editor.notifications.push(`warning ${text}`),
  },
}));

vi.mock('vscode-languageclient/node', () => ({
  MessageType: { Error: 1, Warning: 2 },
  ShowMessageNotification: {},
  TransportKind: {},
  LanguageClient: class {
    constructor(_id, _name, { module, args }) {
      this.command = [module, ...args].join(' ');
    }
    onNotification = (_, handler) => (editor.onMessage = handler);
    start = async () => (editor.fails ? Promise.reject(new Error()) : editor.running.push(this.command));
    dispose = async () => (editor.running = editor.running.filter((command) => command !== this.command));
  },
}));

const { contributes } = JSON.parse(readFileSync('editors/vscode/package.json', 'utf8'));
const restart = () => editor.commands[contributes.commands[0].command]();

function configure(settings) {
  Object.assign(editor.settings, settings);
  return editor.onSettings({ affectsConfiguration: (section) => Object.keys(settings)[0].startsWith(section) });
}

beforeEach(() => {
  const defaults = Object.entries(contributes.configuration.properties).map(([key, setting]) => [key, setting.default]);
  const settings = Object.fromEntries(defaults);
  Object.assign(editor, { settings, commands: {}, running: [], output: [], notifications: [], fails: false });
  return activate({ subscriptions: [], asAbsolutePath: (path) => `/extension/${path}` });
});

afterEach(async () => {
  await deactivate();
  expect(editor.running).toEqual([]);
});

test('one server runs, with the latest settings', async () => {
  expect(editor.running).toEqual(['/extension/dist/server.cjs --timeout=10']);
  void configure({ 'totalf.timeout': 3 });
  await configure({ 'totalf.unsafe': true });
  expect(editor.running).toEqual(['/extension/dist/server.cjs --timeout=3 --unsafe']);
});

test('settings of the wrong kind count for nothing', async () => {
  await configure({ 'totalf.timeout': -1, 'totalf.unsafe': 'false' });
  expect(editor.running).toEqual(['/extension/dist/server.cjs']);
});

test('a server that failed to start can be restarted', async () => {
  editor.fails = true;
  await restart();
  expect(editor.running).toEqual([]);
  editor.fails = false;
  await restart();
  expect(editor.running).toHaveLength(1);
});

test('a message of several lines keeps them in the Output view', () => {
  editor.onMessage({ type: 2, message: 'short' });
  editor.onMessage({ type: 1, message: 'false\n  E = [x] x' });
  expect(editor.notifications).toEqual(['warning short', 'error false']);
  expect(editor.output).toEqual(['false\n  E = [x] x\n']);
});
