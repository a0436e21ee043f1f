import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../support/folder.js';
import { assumed, edited, handmade } from './handmade.js';
import { NAT } from './twins.js';

const textOf = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const VERSION_1 = textOf('test/fixtures/version-1.m2');
const changed = (edit) => JSON.stringify(edited(JSON.parse(VERSION_1), edit));

function alone(text, ...flags) {
  const cwd = folderWith({ 'proof.m2': text, 'kernel.mjs': textOf('dist/totalf-kernel.mjs') });
  return spawnSync(process.execPath, ['kernel.mjs', ...flags, 'proof.m2'], { cwd, encoding: 'utf8' });
}

describe('the kernel as one file', () => {
  it('runs in an empty folder, and prints what is proved', () => {
    const { status, stdout } = alone(VERSION_1, '--signature');
    expect(status).toBe(0);
    expect(stdout).toContain('\ns : {N:nat} nat.\n');
    expect(stdout).toContain('\n%block bound : block {y:tm}.\n');
    expect(stdout).toContain(
      'certified half: in worlds () forall {N:nat} exists {N1:nat} {D:half N N1} true and (N1 <= N)',
    );
  });

  it('fails on a wrong proof, an assumption, a damaged file and a wrong flag', () => {
    const assumption = JSON.stringify(handmade(NAT, assumed('void', '')));
    const runs = [
      alone(changed(({ groups }) => groups[0][0].proof.tree.branches.pop())),
      alone(assumption),
      alone(assumption, '--allow-assumptions'),
      alone(VERSION_1.slice(0, 100)),
      alone(VERSION_1, '--trust-me'),
    ];
    expect(runs.map(({ status }) => status)).toEqual([1, 1, 0, 2, 2]);
    expect(runs[0].stdout).toMatch(/^failed plus: .*\n {2}the split of variable 0 lacks constant 2, "s"$/m);
    expect(runs[2].stdout).toContain('has no proof: "for the test"');
  });
});
