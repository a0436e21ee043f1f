import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { totalf } from '../../support/totalf.js';
import { NAT, PLUS, serverWith, startServer } from './client.js';

describe('the process', () => {
  it.each(['quit', 'OS.exit'])('greets with its version, and ends on %s', async (command) => {
    const { greeting, ok, send, exited } = await startServer();
    expect(greeting).toMatch(/^totalf \d+\.\d+\.\d+ .*\n%% OK %%\n$/);
    expect(greeting).toContain(await ok('\n  \nversion\r'));
    send(command);
    expect(await exited).toBe(0);
  });

  it('is also `totalf server`, and ends with its input', async () => {
    expect(await totalf('.', 'server')).toMatchObject({ status: 0, stdout: expect.stringMatching(/%% OK %%\n$/) });
  });

  it('answers all that was sent before the input ended, even inside top', async () => {
    const { child, until, exited } = await serverWith(NAT);
    child.stdin.end(`${'get chatter\n'.repeat(3000)}top\nnat`);
    const output = await until(/Error[^]*%% OK %%\n/);
    expect(output.match(/^3\n%% OK %%$/gm)).toHaveLength(3000);
    expect(await exited).toBe(0);
  });

  it('refuses what it does not understand', async () => {
    const { abort } = await startServer();
    for (const [command, message] of [
      ['Config.lod', "Unrecognized command `Config.lod'. Did you mean Config.load?"],
      ['reset now', 'Extraneous arguments'],
      ['decl', 'Missing identifier'],
      ['loadFile', 'Missing filename'],
      ['get', 'Missing parameter'],
      ['get toString', "Unknown parameter `toString'"],
      ['set chatter', 'Missing value: chatter takes a natural number'],
      ['set chatter -1', "`-1' is not a natural number"],
      ['set unsafe yes', "`yes' is not one of true, false"],
    ])
      expect(await abort(command)).toBe(`Server error: ${message}\n`);
  });

  it('lists in help the commands and parameters that the manual has', async () => {
    const help = await (await startServer()).ok('help');
    const manual = readFileSync(new URL('../../../docs/server.md', import.meta.url), 'utf8');
    const names = help.match(/(?<=^ {2})\S+/gm);
    expect(names).toEqual(expect.arrayContaining(['make', 'Table.strategy']));
    expect(names.filter((name) => !new RegExp(`^\\|[^|]*\`${name}[ \`]`, 'm').test(manual))).toEqual([]);
  });
});

describe('parameters', () => {
  it('gets the initial value of each, and then the one that was set', async () => {
    const { ok } = await startServer();
    for (const [name, initial, other, hasEffect = true] of [
      ['doubleCheck', 'false', 'true'],
      ['unsafe', 'false', 'true'],
      ['autoFreeze', 'true', 'false', false],
      ['Print.implicit', 'false', 'true'],
      ['Print.depth', '*', '4'],
      ['Print.length', '*', '0'],
      ['Print.indent', '3', '1'],
      ['Print.width', '80', '200'],
      ['Trace.detail', '1', '2'],
      ['Compile.optimize', 'LinearHeads', 'false'],
      ['Recon.trace', 'false', 'true'],
      ['Recon.traceMode', 'Omniscient', 'Progressive'],
      ['Prover.strategy', 'FRS', 'RFS', false],
      ['Prover.maxSplit', '2', '3', false],
      ['Prover.maxRecurse', '10', '5', false],
      ['Table.strategy', 'Variant', 'Subsumption'],
      ['Table.strengthen', 'false', 'true'],
      ['chatter', '3', '5'],
    ]) {
      expect(await ok(`get ${name}`)).toBe(`${initial}\n`);
      expect(await ok(`set ${name} ${other}`)).toBe(hasEffect ? '' : `% ${name} has no effect in totalf\n`);
      await ok('reset');
      expect(await ok(`get ${name}`)).toBe(`${other}\n`);
    }
  });

  it('double-checks a case study', async () => {
    const { ok } = await startServer();
    await ok('set doubleCheck true');
    const study = fileURLToPath(new URL('../../../case-studies/type-safety/sources.cfg', import.meta.url));
    expect(await ok(`make ${study}`)).toContain('eval-value/star');
  });
});

describe('printing', () => {
  it('prints the signature, forwards and as a program', async () => {
    const { ok } = await serverWith(
      `${NAT}%block b : block {x:nat}.\n${PLUS}%worlds () (plus _ _ _). e : nat -> type.`,
    );
    expect(await ok('Print.sgn')).toBe(`nat : type.
z : nat.
s : nat -> nat.
%block b : block {x:nat}.
plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus M N P -> plus (s M) N (s P).
e : nat -> type.
`);
    expect(await ok('Print.prog')).toContain('\nplus/s : plus (s M) N (s P) <- plus M N P.\n');
    expect(await ok('Print.subord')).toBe('nat #> nat\nplus #> plus nat\ne |> nat\n');
    expect(await ok('Print.domains')).toMatch(/^equality\/rationals\n[^]*\nword32\n$/);
  });

  it('escapes names in TeX', async () => {
    const { ok } = await serverWith('a_1 : type. \\& : (a_1 -> a_1) -> type. $# : \\& ([x] x) <- a_1.');
    expect(await ok('Print.TeX.sgn')).toBe(String.raw`\begin{bigcode}
\Const{a\_1} : {\Type}.
\Const{\textbackslash{}\&} : (\Const{a\_1} $\rightarrow$ \Const{a\_1}) $\rightarrow$ {\Type}.
\Const{\$\#} : \Const{a\_1} $\rightarrow$ \Const{\textbackslash{}\&} ($\lambda$\BVar{x}. \BVar{x}).
\end{bigcode}
`);
    expect(await ok('Print.TeX.prog')).toContain(String.raw`\BVar{x}) $\leftarrow$ \Const{a\_1}.`);
  });

  it('follows the Print parameters', async () => {
    const { ok } = await serverWith(`${NAT + PLUS}d : plus (s z) z (s z) = plus/s plus/z.`);
    const shownWith = async (...settings) => {
      for (const setting of settings) await ok(`set Print.${setting}`);
      return ok('decl d');
    };
    expect(await shownWith()).toBe('d : plus (s z) z (s z) = plus/s plus/z.\n');
    expect(await shownWith('depth 1')).toBe('d : plus (s %%) z (s %%) = plus/s plus/z.\n');
    expect(await shownWith('depth *', 'length 1')).toBe('d : plus (s z) ... = plus/s plus/z.\n');
    expect(await shownWith('length *', 'implicit true', 'width 30', 'indent 1')).toBe(
      'd : plus (s z) z (s z)\n = plus/s z z z (plus/z z).\n',
    );
  });
});

it('keeps timers across a reset, and clears them on request', async () => {
  const { ok } = await serverWith(NAT + PLUS);
  const zero = /\nTotal {9}: Real = {3}0\.000\n$/;
  const times = await ok('Timers.check');
  expect(times).toMatch(/^Parsing {7}: Real = +\d+\.\d{3}\nReconstruction: /);
  expect(times).not.toMatch(zero);
  await ok('reset');
  expect(await ok('Timers.show')).toBe(times);
  expect(await ok('Timers.check')).toMatch(zero);
  await ok('loadFile a.elf');
  await ok('Timers.reset');
  expect(await ok('Timers.check')).toMatch(zero);
});
