import { describe, expect, it } from 'vitest';
import { NAT, PLUS, serverWith } from './client.js';

const PROMPT = /(\?- |More\? |trace> )$/;

describe('queries', () => {
  it('prints the answers of %query and %solve from chatter 3 on', async () => {
    const { ok, abort } = await serverWith(NAT + PLUS);
    expect(await ok('readDecl\n%query 2 * D : plus X Y (s z).')).toBe(`%query 2 *

plus X Y (s z).
---------- Solution 1 ----------
Y = s z;
X = z.
D = plus/z.
---------- Solution 2 ----------
Y = z;
X = s z.
D = plus/s plus/z.
____________________________________________

`);
    expect(await ok('readDecl\n%solve d : plus z z X.')).toBe('%solve \nplus z z X.\n OK\nd : plus z z z = plus/z.\n');
    await ok('set Print.depth 1');
    expect(await ok('readDecl\n%query 1 1 plus (s z) (s z) X.')).toContain('\nX = s (s %%).\n');
    await ok('set chatter 2');
    expect(await abort('readDecl\n%query 2 * plus z z X.')).toMatch(/^stdIn:1.1-1.23 Error: \nexpected 2 solutions/);
  });

  it('top offers one solution at a time, and goes on after an error', async () => {
    const { ask, ok } = await serverWith(`${NAT + PLUS}at : (nat -> nat) -> nat -> type. at/i : at F (F X).`);
    for (const [input, output] of [
      ['top', '?- '],
      ['plus X Y\n(s z).', '   Solving...\nY = s z;\nX = z.\nMore? '],
      [';', 'Y = z;\nX = s z.\nMore? '],
      ['y', 'No more solutions\n?- '],
      ['plus z z z.', 'Solving...\nEmpty Substitution.\nMore? '],
      ['', '?- '],
      ['plus z z nut.', expect.stringMatching(/^stdIn:1.10-1.13 Error: \n/)],
      ['at F z.', expect.stringContaining('\nRemaining constraints:\nF N = z.\nMore? ')],
    ])
      expect(await ask(input, PROMPT)).toEqual(output);
    await ok('q');
    expect(await ok('top\n%.')).toBe('?- \n');
  });

  it('Table.top ends on a cyclic program, and the Table parameters reach the search', async () => {
    const { ok } = await serverWith(`${NAT}e : nat -> nat -> type. %tabled e. e/s : e X Y <- e Y X. e/z : e z (s z).
      up : nat -> type. %tabled up. up/z : up z. up/s : up X <- up (s X).
      o : type. q : type. %tabled q. q/i : q. w : type. w/i : w <- q. p : type. p/i : p <- q <- (o -> w).`);
    expect(await ok('Table.top\ne (s z) Y.\n;\n%.')).toBe('?- Solving...\nY = z.\nMore? No more solutions\n?- \n');
    expect(await ok('readDecl\n%querytabled * 5 e X Y.')).toMatch(/Stage 1 finished[^]*2 solutions .* is complete/);
    await ok('set Table.strategy Subsumption');
    expect(await ok('readDecl\n%querytabled * 5 up X.')).toContain('the table is complete');
    const unstrengthened = await ok('readDecl\n%querytabled * 5 p.');
    await ok('set Table.strengthen true');
    expect(await ok('readDecl\n%querytabled * 5 p.')).not.toBe(unstrengthened);
  });
});

describe('tracing', () => {
  const QUERY = 'readDecl\n%query 1 * plus X (s z) (s z).';
  const eventsOf = (text) => text.match(/^% .*/gm) ?? [];

  it('shows every event, with the goal as it is at that point', async () => {
    const { ok } = await serverWith(NAT + PLUS);
    await ok('Trace.traceAll');
    expect(await ok(QUERY)).toContain(`% Goal 1:
plus X (s z) (s z).
% Resolved with clause plus/z
X = z.
% Goal 1 succeeded
---------- Solution 1 ----------
X = z.
% Backtracking from clause plus/z
% Retrying goal 1:
plus X (s z) (s z).
% Resolved with clause plus/s
X = s N.
% Goal 2:
plus N (s z) z.
% Failed goal 2
`);
    await ok('Trace.untrace');
    expect(eventsOf(await ok(QUERY))).toEqual([]);
  });

  it('selects by name, and follows Trace.detail and Compile.optimize', async () => {
    const { ok } = await serverWith(NAT + PLUS);
    await ok('Trace.trace plus/s nut');
    await ok('Trace.breakAll');
    expect(await ok('Trace.show')).toBe('trace = Some [ plus/s nut]\nbreak = All\ndetail = 1\n');
    await ok('Trace.unbreak');
    const traced = await ok(QUERY);
    expect(traced).toContain('Trace warning: ignoring undeclared constant nut');
    expect(eventsOf(traced).join()).toBe(
      '% Resolved with clause plus/s,% Backtracking from clause plus/s,% Retrying goal 1:',
    );
    await ok('set Trace.detail 2');
    expect((await ok(QUERY)).match(/% Trying clause plus\/s/g)).toHaveLength(1);
    await ok('set Compile.optimize No');
    expect((await ok(QUERY)).match(/% Trying clause plus\/s/g)).toHaveLength(2);
    await ok('set Trace.detail 0');
    expect(eventsOf(await ok(QUERY))).toEqual([]);
    await ok('Trace.reset');
    expect(await ok('Trace.show')).toBe('trace = None\nbreak = None\ndetail = 1\n');
  });

  it('takes commands at a breakpoint', async () => {
    const { ok, ask } = await serverWith(`${NAT + PLUS}h : nat -> type. h/i : h Y <- {x} {d:h x} plus (s (s z)) z Y.`);
    await ok('Trace.break plus');
    for (const [input, output] of [
      ['readDecl\n%query 1 1 h X.', '% Introducing x:nat.\n% Introducing d:h x.\n% Goal 2:\nplus (s (s z)) z X.\n'],
      ['h', 'x:nat.\nd:h x.\n'],
      ['?', 'show the goal'],
      ['', '% Resolved with clause plus/s\nX = s N.\n'],
      ['g', 'plus (s (s z)) z (s N).\n'],
      ['v X Q', 'no variable is called Q'],
      ['n', '% Goal 3:\n'],
      ['s', '% Goal 3 succeeded\n'],
      ['i', 'N = s z.\n'],
      ['v X', 'X = s (s z).\n'],
      ['d 2', 'Trace.detail is 2'],
      ['u', 'no event'],
      ['s 1', '% Goal 1 succeeded\n'],
      ['t', 'every event'],
    ])
      expect(await ask(input, PROMPT), input).toContain(output);
    expect(await ok('r')).toContain('Solution 1');
    expect(await ok('Trace.show')).toBe('trace = None\nbreak = Some [ plus]\ndetail = 2\n');
  });
});
