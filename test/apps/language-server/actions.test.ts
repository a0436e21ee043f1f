import { describe, expect, test } from 'vitest';
import { CAPABILITIES, editing, NAT, PLUS } from '../../support/editor.js';

const LAMBDA = `tm : type. %name tm M x.
app : tm -> tm -> tm.
lam : (tm -> tm) -> tm.
`;

/** Applies the one action at `place` whose title matches. */
async function act(text, place, title) {
  const { editor, file } = await editing(text);
  const matching = (await file.actions(place)).filter((action) => title.test(action.title));
  expect(matching).toHaveLength(1);
  await editor.apply(matching[0].edit);
  return { file, action: matching[0] };
}

describe('adding the missing cases', () => {
  const EVEN = `${NAT}p : nat -> type.\n%mode p +N.\n- : p (s z).\n%worlds () (p _).\n%total N (p N).\n`;

  test('puts skeletons before the %worlds, with the line ends of the file', async () => {
    const { file, action } = await act(EVEN.replaceAll('\n', '\r\n'), '%total', /^Add the 2 missing cases/);
    expect(action).toMatchObject({ kind: 'quickfix', diagnostics: [{ code: 'coverage/missing-case' }] });
    expect(file.text()).toMatch(/- : p \(s z\)\.\r\n- : p z\.\r\n- : p \(s \(s N\d?\)\)\.\r\n%worlds/);
    expect(await file.problems()).toEqual([]);
  });

  test('gives a block the entry that it lacks', async () => {
    const text = `${NAT}p : nat -> type. %mode p +N.\n- : p z. - : p (s _).\n%block b : block {n:nat}.\n%worlds (b) (p _).\n%total N (p N).\n`;
    const { file } = await act(text, '%total', /^Add the missing case/);
    expect(file.text()).toMatch(/block \{n:nat\} \{\w+:p n\}\./);
    expect(await file.problems()).toEqual([]);
  });

  test('is offered only at the error, and only if its kind is asked for', async () => {
    const { file } = await editing(EVEN);
    expect(await file.actions('%mode')).toEqual([]);
    expect(await file.actions('%total', { only: ['refactor'] })).toEqual([]);
  });
});

describe('proving the missing cases', () => {
  const theorem = (clauses) =>
    `right-z : {N:nat} plus N z N -> type.\n%mode right-z +N -D.\n${clauses}%worlds () (right-z _ _).\n%total N (right-z N _).\n`;
  const RIGHT_Z = PLUS + theorem('- : right-z z plus/z.\n');
  const offered = async (file, place = '%total N') =>
    (await file.actions(place)).find(({ title }) => title.startsWith('Prove'));

  test('inserts clauses that make the theorem total, from unsaved text, past a looping query', async () => {
    const text = `loop : type. again : loop <- loop. %query 1 1 loop.\n${RIGHT_Z}% é𝔹\nlater = z.\n`;
    const { editor, file } = await editing(text.replaceAll('\n', '\r\n'), { flags: ['--timeout', '1'] });
    await editor.settled();
    const action = await offered(file);
    expect(action).toMatchObject({ title: 'Prove the missing case of right-z', kind: 'quickfix' });
    await editor.execute(action);
    await editor.until(() => editor.published.at(-1).version === 2);
    expect(file.text()).toMatch(/plus\/z\.\r\n- : right-z \(s \w+\) \(plus\/s \w+\)\s+<- right-z \w+ \w+\.\r\n%worlds/);
    expect(await file.problems()).toEqual([expect.stringMatching(/^limit\/.*%query 1 1 loop/)]);
    expect(await file.hover('‸right-z :')).toContain('Theorem: total');
    expect(editor.shown).toEqual([]);
  });

  test('inserts the cases that hold, and tells of the one that does not', async () => {
    const { editor, file } = await editing(`${NAT}zero : nat -> type. yes : zero z.
all : {N} zero N -> type. %mode all +N -D.\n%worlds () (all _ _).\n%total N (all N _).\n`);
    await editor.execute(await offered(file));
    await editor.until(() => editor.shown.length > 0);
    expect(file.text()).toContain(' : all z yes.');
    expect(editor.shown).toEqual([expect.stringMatching(/zero \(s /)]);
    expect(await file.problems()).toEqual(['coverage/missing-case: %total N (all N _).']);
  });

  test('leaves a text alone that changes before the search, or during it', async () => {
    const { editor, file } = await editing(RIGHT_Z);
    const stale = await offered(file);
    file.replace('%mode right-z', '\n%mode right-z');
    await editor.execute(stale);
    const search = editor.execute(await offered(file));
    file.replace('\n%mode right-z', '%mode right-z');
    await search;
    await editor.until(() => editor.shown.length === 2);
    expect(file.text()).toBe(RIGHT_Z);
    expect(editor.shown).toEqual([
      expect.stringContaining('since this action was offered'),
      expect.stringContaining('since the text changed'),
    ]);
    await expect(editor.execute({ command: { ...stale.command, arguments: [3] } })).rejects.toThrow(
      'takes the argument',
    );
  });

  test('is shown as progress, which the user can cancel', async () => {
    const { editor, file } = await editing(RIGHT_Z, {
      capabilities: { ...CAPABILITIES, window: { workDoneProgress: true } },
    });
    const { connection } = editor;
    connection.onRequest('window/workDoneProgress/create', () => null);
    const ended = new Promise((resolve) => {
      let search;
      connection.onUnhandledProgress(({ token, value }) => {
        if (value.title === 'totalf: proving right-z' && value.cancellable) {
          void connection.sendNotification('window/workDoneProgress/cancel', { token: (search = token) });
        } else if (token === search && value.kind === 'end') resolve();
      });
    });
    await editor.execute(await offered(file));
    await ended;
    expect(file.text()).toBe(RIGHT_Z);
  });

  test('is not offered for a %covers', async () => {
    const { file } = await editing(`${NAT}p : nat -> type.\n- : p z.\n%worlds () (p _).\n%covers p +N.\n`);
    expect((await file.actions('%covers')).map(({ title }) => title)).toEqual(['Add the missing case of p']);
  });
});

test.each(['<- ‸plus M N P', '%‸total'])('the suggested order is offered at %s', async (place) => {
  const { file } = await act(PLUS.replace('%total M (plus M _ _)', '%total N (plus _ N _)'), place, /suggested order/);
  expect(file.text()).toMatch(/%total (\w+) \(plus \1 \w+ _\)\.\n$/);
  expect(await file.problems()).toEqual([]);
});

describe('splitting a clause', () => {
  async function split(before, clause, place) {
    const { file } = await act(`${before}${clause}\n`, place, /^Split on/);
    expect(await file.problems()).toEqual([]);
    return file.text().slice(before.length, -1);
  }

  test('on a derivation refines its indices too, and keeps layout and comments', async () => {
    const before = `${PLUS}lemma : {A} {C} plus A B C -> type.\n`;
    const clause = '- : lemma A C D % why\n     <- plus A A C.';
    expect(await split(before, clause, 'C ‸D')).toMatchInlineSnapshot(`
      "- : lemma z C plus/z % why
           <- plus z z C.

      - : lemma (s M) (s P) (plus/s D1) % why
           <- plus (s M) (s M) (s P)."
    `);
  });

  test('leaves out impossible cases, and names the copies', async () => {
    const before = `${PLUS}lemma : plus (s A) B C -> type.\n`;
    expect(await split(before, 'case : lemma D.', 'lemma ‸D')).toMatchInlineSnapshot(`"case/s : lemma (plus/s D1)."`);
  });

  test('on a function has a case for its argument, and reduces where it is applied', async () => {
    const before = `${LAMBDA}p : tm -> type.\n`;
    expect(await split(before, '- : p (lam F) <- {y} p (F y).', 'lam ‸F')).toMatchInlineSnapshot(`
      "- : p (lam ([x] app (M x) (M1 x))) <- {y} p (app (M y) (M1 y)).
      - : p (lam ([x] lam ([x1] M x x1))) <- {y} p (lam ([x] M y x)).
      - : p (lam ([x] x)) <- {y} p y."
    `);
  });

  test('on a variable that the clause binds', async () => {
    expect(await split(`${NAT}p : nat -> type.\n`, '- : {n:nat} p n.', '{‸n')).toMatchInlineSnapshot(`
      "- : p z.
      - : p (s N)."
    `);
  });

  test('on an empty type removes the clause', async () => {
    expect(await split('void : type.\np : void -> type.\n', '- : p V.', 'p ‸V')).toBe('');
  });

  test('works on a clause that fails its mode, and says when a parameter is a case too', async () => {
    const text = `${NAT}p : nat -> nat -> type. %mode p +M -N.\n- : p M N.\n%block b : block {n:nat}.\n%worlds (b) (p _ _).\n`;
    const { file } = await act(text, ': p ‸M', /^Split on M$/);
    expect(file.text()).toContain('- : p z N.\n- : p (s N1) N.\n%{ M may also be a parameter of the block b. }%\n');
  });

  test('is refused, with the reason, if a constructor is shadowed', async () => {
    const capabilities = {
      textDocument: { codeAction: { ...CAPABILITIES.textDocument.codeAction, disabledSupport: true } },
    };
    const { file } = await editing(`${NAT}p : nat -> type.\nz : type.\n- : p N.\n`, { capabilities });
    expect(await file.actions('p ‸N')).toEqual([
      { title: 'Split on N', kind: 'refactor.rewrite', disabled: { reason: 'the constructor z is not in scope here' } },
    ]);
  });
});

describe('looking for a counterexample', () => {
  const ZERO = `${NAT}zero : nat -> type. yes : zero z.\n`;
  const STATED = '%theorem all : forall {N : nat} exists {D : zero N} true.\n';
  const offered = async (file, place) =>
    (await file.actions(place)).filter(({ title }) => /counterexample/.test(title));

  async function told(text, place) {
    const { editor, file } = await editing(text);
    const actions = await offered(file, place);
    expect(actions).toMatchObject([{ title: 'Look for a counterexample to all', kind: 'quickfix' }]);
    await editor.execute(actions[0]);
    await editor.until(() => editor.shown.length > 0);
    expect(file.text()).toBe(text);
    return editor.shown.join();
  }

  test('shows one for a failed proof', async () => {
    expect(await told(`${ZERO}${STATED}%prove 2 N (all N _).\n`, '%prove')).toMatch(/all is false.*N = s z/s);
  });

  test('takes an unproved %theorem with the rules that follow it, even if it is shadowed', async () => {
    expect(await told(`${ZERO}${STATED}one : zero (s z).\nall : type.\n`, '%theorem')).toContain('N = s (s z)');
  });

  test('says when there is none, and when an error is in the way', async () => {
    expect(await told(`${ZERO}any : zero N.\n${STATED}`, '%theorem')).toContain('no counterexample to all');
    expect(await told(`${ZERO}any : zero N N.\n${STATED}`, '%theorem')).toContain('needs a declaration that failed');
  });

  test('is not offered on a theorem that is proved', async () => {
    const { file } = await editing(`${ZERO}any : zero N.\n${STATED}%prove 2 N (all N _).\n`);
    expect([...(await offered(file, '%theorem')), ...(await offered(file, '%prove'))]).toEqual([]);
  });
});
