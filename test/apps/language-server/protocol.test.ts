import { describe, expect, test } from 'vitest';
import { CAPABILITIES, editing, NAT, PLUS, startEditor } from '../../support/editor.js';

const LACKING = PLUS.replace('plus/z : plus z N N.\n', '');
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };

describe('the order of messages', () => {
  const codeOf = ({ connection }, method, params = {}) =>
    connection.sendRequest(method, params).then(
      () => 'answered',
      ({ code }) => code,
    );

  test('before initialize, requests get -32002 and notifications are dropped', async () => {
    const editor = await startEditor({}, { initialise: false });
    editor.open('early.elf', 'early : type.');
    for (const method of ['workspace/symbol', 'shutdown', 'no/such']) expect(await codeOf(editor, method)).toBe(-32002);
    expect(await codeOf(editor, 'initialize', INITIALIZE)).toBe('answered');
    editor.open('late.elf', 'late : type.');
    const symbols = await editor.connection.sendRequest('workspace/symbol', { query: '' });
    expect(symbols.map(({ name }) => name)).toEqual(['late']);
    expect(await codeOf(editor, 'initialize', INITIALIZE)).toBe(-32600);
    expect(await codeOf(editor, 'no/such')).toBe(-32601);
  });

  test('exit needs no initialize', async () => {
    const { connection, exited } = await startEditor({}, { initialise: false });
    await connection.sendNotification('exit');
    expect(await exited).toBe(1);
  });

  test('after shutdown, requests get -32600 and nothing is checked', async () => {
    const editor = await startEditor({ 'sources.cfg': 'a.elf\ngone.elf\n', 'a.elf': NAT });
    await editor.connection.sendRequest('shutdown');
    editor.open('a.elf');
    for (const method of ['workspace/symbol', 'shutdown', 'initialize'])
      expect(await codeOf(editor, method, INITIALIZE)).toBe(-32600);
    expect(editor.published).toEqual([]);
    await editor.connection.sendNotification('exit');
    expect(await editor.exited).toBe(0);
  });
});

describe('a client that takes versioned edits', () => {
  const capabilities = { ...CAPABILITIES, workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } };

  test('gets the version with an action and with a proof', async () => {
    const { editor, file } = await editing(LACKING, { capabilities });
    file.replace('z : nat.', 'z :  nat.');
    const [add, prove] = await file.actions('%total');
    const versioned = {
      documentChanges: [{ textDocument: { uri: file.uri, version: 2 }, edits: [expect.anything()] }],
    };
    expect(add.edit).toEqual(versioned);
    await editor.execute(prove);
    await editor.until(() => editor.requestedEdits.length > 0);
    expect(editor.requestedEdits).toEqual([versioned]);
    expect(await file.problems()).toEqual([]);
  });

  test('gets no version for a file that is not open', async () => {
    const files = {
      'sources.cfg': 'a.elf\nb.elf\n',
      'a.elf': LACKING.replace(/%total.*/, ''),
      'b.elf': '%total M (plus M _ _).\n',
    };
    const editor = await startEditor(files, { capabilities });
    const [{ edit }] = await editor.open('b.elf').actions('%total');
    const [{ uri, version }] = edit.documentChanges.map(({ textDocument }) => textDocument);
    expect([editor.nameOf(uri), version]).toEqual(['a.elf', null]);
  });
});

describe('a client without code action literals', () => {
  const capabilities = { workspace: { applyEdit: true } };

  test('gets commands, which make the edits', async () => {
    const { editor, file } = await editing(LACKING, { capabilities });
    expect(editor.capabilities.codeActionProvider).toBe(true);
    const commands = await file.actions('%total');
    expect(commands.map(({ command }) => command)).toEqual([
      'totalf.edit',
      'totalf.proveMissingCases',
      'totalf.lookForCounterexample',
    ]);
    await editor.execute({ command: commands[0] });
    await editor.until(() => editor.requestedEdits.length > 0);
    expect(file.text()).toMatch(/: plus z .*\n%worlds/);
  });

  test('cannot run a command on a text that has changed, or with another argument', async () => {
    const { editor, file } = await editing(LACKING, { capabilities });
    const [command] = await file.actions('%total');
    file.replace('z : nat.', '\nz : nat.');
    await editor.execute({ command });
    expect(editor.shown).toEqual(['totalf: the text has changed since this action was offered']);
    expect(editor.requestedEdits).toEqual([]);
    const foreign = editor.execute({ command: { ...command, arguments: ['label', [null]] } });
    await expect(foreign).rejects.toMatchObject({ code: -32602 });
  });
});

describe('a client that declares nothing', () => {
  test('is not asked to edit, and is shown the clauses of a proof', async () => {
    const { editor, file } = await editing(LACKING, { capabilities: {} });
    const commands = await file.actions('%total');
    expect(commands.map(({ command }) => command)).toEqual([
      'totalf.proveMissingCases',
      'totalf.lookForCounterexample',
    ]);
    await editor.execute({ command: commands[0] });
    await editor.until(() => editor.shown.length > 0);
    expect(editor.shown[0]).toMatch(/these clauses:\n.*plus z/);
    expect(editor.requestedEdits).toEqual([]);
  });

  test('finds related places in the message', async () => {
    const text = `${PLUS}late : plus z z z.\n`;
    const diagnosticFor = async (capabilities) => {
      const { editor } = await editing(text, { capabilities });
      await editor.settled();
      return editor.latest('main.elf')[0];
    };
    const [{ message, location }] = (await diagnosticFor(CAPABILITIES)).relatedInformation;
    const plain = await diagnosticFor({});
    expect(plain).not.toHaveProperty('relatedInformation');
    expect(plain.message).toContain(`main.elf:${location.range.start.line + 1}:1: ${message}`);
  });

  test("gets only the kinds of the protocol's first version, and no token that spans lines", async () => {
    const { file } = await editing(`%{ a\nb }%\n${NAT}nought : nut.\nc : n.`, { capabilities: {} });
    const { items } = await file.ask('completion', 'c : n‸');
    expect(items.map(({ label }) => label)).toContain('nought');
    for (const { kind } of [...items, ...(await file.ask('documentSymbol'))]) expect(kind).toBeLessThanOrEqual(18);
    const { data } = await file.ask('semanticTokens/full');
    expect([data.slice(0, 3), data.slice(5, 8)]).toEqual([
      [0, 0, 4],
      [1, 0, 4],
    ]);
  });
});
