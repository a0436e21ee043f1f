import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '../../support/folder.js';
import { NAT, PLUS, serverWith, startServer } from './client.js';

const PROJECT = { 'sources.cfg': '% the files\nnat.elf\nplus.elf\n', 'nat.elf': NAT, 'plus.elf': PLUS };
const TOTAL = '%worlds () (plus _ _ _).\n%total M (plus M _ _).\n';

describe('configurations', () => {
  it('make prints what each chatter level asks for', async () => {
    const { ok } = await startServer(PROJECT);
    expect(await ok('make')).toBe(`[Opening file sources.cfg]
[Closing file sources.cfg]
[Opening file nat.elf]
nat : type.
z : nat.
s : nat -> nat.
[Closing file nat.elf]
[Opening file plus.elf]
plus : nat -> nat -> nat -> type.
%mode +{M:nat} +{N:nat} -{P:nat} (plus M N P).
plus/z : {N:nat} plus z N N.
plus/s : {M:nat} {N:nat} {P:nat} plus M N P -> plus (s M) N (s P).
[Closing file plus.elf]
`);
    await ok('set chatter 2');
    expect(await ok('Config.load')).toBe(
      '[Opening file nat.elf]\n[Closing file nat.elf]\n[Opening file plus.elf]\n[Closing file plus.elf]\n',
    );
    await ok('set chatter 1');
    expect(await ok('Config.load')).toBe('[Loading file nat.elf ...]\n[Loading file plus.elf ...]\n');
    await ok('set chatter 0');
    expect(await ok('make sources.cfg')).toBe('');
  });

  it('Config.append goes on from the first changed file, and takes back its old text', async () => {
    const { ok, abort, folder } = await startServer({ ...PROJECT, 'first.elf': 'first : type.' });
    for (const command of ['set chatter 1', 'loadFile first.elf', 'Config.read sources.cfg', 'Config.append'])
      await ok(command);
    expect(await ok('Config.append')).toBe('');
    writeFiles(folder, { 'plus.elf': `${PLUS}old : type.\n${TOTAL}bad : nut.` });
    expect(await abort('Config.append')).toMatch(/^\[Loading file plus.elf ...]\nplus.elf:8.7-8.10 Error: \n/);
    writeFiles(folder, { 'plus.elf': PLUS + TOTAL });
    expect(await ok('Config.append')).toBe('[Loading file plus.elf ...]\n');
    const names = async () => (await ok('Print.sgn')).match(/^\S+/gm).join(' ');
    expect(await names()).toBe('first nat z s plus plus/z plus/s');
    await ok('reset');
    expect(await ok('Print.sgn')).toBe('');
    await ok('Config.append');
    await ok('loadFile first.elf');
    await ok('Config.load');
    expect(await names()).toBe('nat z s plus plus/z plus/s');
  });

  it('keeps the configuration when the directory changes, and reads names with spaces', async () => {
    const { ok, abort, folder } = await startServer({
      ...PROJECT,
      'my work/my list': 'a b.elf',
      'my work/a b.elf': '',
    });
    await ok('set chatter 1');
    await ok('Config.read');
    await ok('OS.chdir .');
    await ok('OS.chDir my work');
    expect(await ok('OS.getDir')).toBe(`${join(folder, 'my work')}\n`);
    expect(await ok('Config.load')).toContain(`[Loading file ${join(folder, 'plus.elf')} ...]`);
    expect(await ok('make my list')).toBe('[Loading file my list ...]\n[Loading file a b.elf ...]\n');
    expect(await abort('OS.chDir nowhere')).toBe('Server error: cannot change to nowhere: there is no such file\n');
  });

  it('says which file cannot be read', async () => {
    const { ok, abort, folder } = await startServer({ ...PROJECT, 'bad.cfg': 'nat.elf\n  gone.elf\n' });
    await ok('set chatter 0');
    expect(await abort('make bad.cfg')).toMatch(/^bad.cfg:2.3-2.11 Error: \ncannot read gone.elf/);
    expect(await abort('loadFile plsu.elf')).toMatch(
      /^Server error: cannot read plsu.elf.*\n {2}Did you mean plus.elf/,
    );
    await ok('make');
    rmSync(join(folder, 'plus.elf'));
    expect(await abort('Config.load')).toContain('cannot read plus.elf');
  });

  it('loads no other configuration in place of one that could not be read', async () => {
    const { ok, abort, folder } = await startServer({ ...PROJECT, 'bad.cfg': 'gone.elf\n' });
    await ok('set chatter 0');
    for (const failing of ['Config.read gone.cfg', 'make gone.cfg', 'Config.read bad.cfg']) {
      for (const command of [failing, 'Config.load', 'Config.append'])
        expect(await abort(command)).toContain('cannot read gone.');
      await ok('make');
    }
    await abort('Config.read bad.cfg');
    await ok('OS.chDir ..');
    writeFiles(folder, { 'gone.elf': 'back : type.\n' });
    await ok('Config.load');
    expect(await ok('decl back')).toBe('back : type.\n');
  });
});

describe('errors', () => {
  it('stops at the first, and counts columns in characters', async () => {
    const { ok, abort } = await startServer({ 'a.elf': '𝔸 : type.\n\t𝕒 : 𝔸 -> nut.\nlater : type.' });
    expect(await abort('loadFile a.elf')).toMatch(
      /\na.elf:2.11-2.14 Error: \nnut is not declared \[name\/undeclared]\n/,
    );
    expect(await ok('Print.sgn')).toBe('𝔸 : type.\n');
  });

  it('leaves nothing of a failed declaration', async () => {
    const { ok, abort } = await serverWith(`${NAT}half : nat -> type. %mode half +N. half/z : half z.
      %worlds () (half _). user : nat -> type. %mode user +N. user/i : user N <- half N.`);
    expect(await abort('readDecl\n%total N (half N).')).toMatch(/^stdIn:1.1-1.19 Error: \n.*missing-case/);
    await ok('readDecl\n%worlds () (user _).');
    expect(await abort('readDecl\n%total N (user N).')).toContain('Error');
    await abort('readDecl\nthree : nat.');
    expect(await abort('decl three')).toBe('three has not been declared\n');
    expect(await abort('readDecl\nfour = s three.')).toContain('three is not declared');
  });

  it('allows %trustme only while unsafe is set, and warns of it', async () => {
    const { ok, abort } = await serverWith('p : type. %mode p. %worlds () (p).');
    expect(await abort('readDecl\n%trustme %total {} (p).')).toContain('set unsafe true');
    await ok('set unsafe true');
    expect(await ok('readDecl\n%trustme %total {} (p).')).toMatch(/^stdIn:1.1-1.24 Warning: \n/m);
    await ok('set unsafe false');
    await abort('readDecl\n%thaw p.');
  });

  it("never lets the user's text pass for a status line or a control sequence", async () => {
    const { ok, abort } = await startServer({ '%% ABORT %%': '' });
    expect(await ok('Config.read %% ABORT %%')).toContain('%%  ABORT  %%');
    expect(await abort('decl \x1b[2J')).toBe('␛[2J has not been declared\n');
    await ok('readDecl\n%use equality/strings.');
    expect(await ok('readDecl\nt = "%% OK %% OK %%".')).not.toContain('%% OK %%');
  });

  it('has the stack for a deep term', async () => {
    const depth = 50_000;
    const { ok } = await serverWith(`${NAT}big = ${'s ('.repeat(depth)}z${')'.repeat(depth)}.`);
    await ok('set Print.depth 2');
    expect(await ok('decl big')).toBe('big : nat = s (s (s %%)).\n');
  });
});

describe('readDecl', () => {
  it('reads to the full stop, past comments, strings and errors', async () => {
    const { ok, abort } = await serverWith(`${NAT}%use equality/strings.`);
    expect(await ok('readDecl\none % not. yet\n %{ nor.\n here. }% = s\n z.%.')).toBe('one : nat = s z.\n');
    expect(await ok('readDecl\nt = "a. b"\n.')).toBe('t : string = "a. b".\n');
    expect(await abort('readDecl\nu : ) nat\n-> nat.')).toMatch(/^stdIn:1.5-1.6 Error/);
    expect(await abort('readDecl\nv : nat\n%.')).toContain('found the end of the file');
    expect(await abort('readDecl\n%.')).toBe('Server error: Missing declaration\n');
    expect(await ok('readDecl\nw : nat. x : nat.')).toMatch(/^stdIn:1.10-1.18 Warning: \n.*ignored\nw : nat.\n$/);
  });

  it('echoes each kind of declaration', async () => {
    const { ok } = await serverWith(NAT + PLUS);
    for (const [written, echoed = written] of [
      ['%block b : some {n} block {x} {d:plus x n n}.', '%block b : some {n:nat} block {x:nat} {d:plus x n n}.'],
      ['%block c = (b | b).'],
      ['%prefix 3 s.'],
      ['%worlds () %{ closed }% (plus _ _ _).', '%worlds () (plus _ _ _).'],
      ['%unique plus +A +B -1C.', '%unique +{A:nat} +{B:nat} -1{C:nat} (plus A B C).'],
      ['ok : plus A B C -> type.', 'ok : {A:nat} {B:nat} {C:nat} plus A B C -> type.'],
      ['%mode ok +D.', '%mode +{A:nat} +{B:nat} +{C:nat} +{D:plus A B C} (ok D).'],
      ['%theorem t : forall {M} exists {D:plus z M M} true.', '%theorem t : {M:nat} plus z M M -> type.'],
    ])
      expect(await ok(`readDecl\n${written}`)).toBe(`${echoed}\n`);
    expect(await ok('readDecl\n%prove 2 M (t M _).')).toMatch(/^%prove 2 M \(t M _\).\nt\S* : .*plus\/z.\n%QED\n$/);
    expect(await ok('decl b')).toBe('%block b : some {n:nat} block {x:nat} {d:plus x n n}.\n');
    expect(await ok('decl c')).toBe('%block c = (b | b).\n');
  });

  it('traces reconstruction as it goes, or at the end', async () => {
    const { ok, abort } = await serverWith(`${NAT + PLUS}ok : plus (s z) z (s z) -> type.`);
    await ok('set Recon.trace true');
    expect(await ok('readDecl\n- : ok (plus/s plus/z).')).toContain('|- plus/z : plus z z z\n');
    await ok('set Recon.traceMode Progressive');
    expect(await ok('readDecl\n- : ok (plus/s plus/z).')).toContain('|- plus/z : plus z N N\n');
    expect(await abort('readDecl\n- : ok plus/z.')).toMatch(/^\|- plus\/z : plus z N N\nstdIn:1.8-1.14 Error/);
  });
});
