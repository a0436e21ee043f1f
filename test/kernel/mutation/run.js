// Runs Stryker on a copy of the kernel, and fails unless the mutants that no test kills are those in
// survivors.txt. Arguments go to Stryker.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { getPriority, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { compareSurvivors } from './survivors.js';

/** The last version that runs on Node 20. `plugin.js` depends on how it instruments code. */
const STRYKER = '@stryker-mutator/core@9.6.1';
const root = fileURLToPath(new URL('../../..', import.meta.url));
const work = mkdtempSync(join(tmpdir(), 'totalf-mutation-'));

/** Stryker empties blocks, but removes no single statement, such as a `demand` or a `step`. So each becomes a block. */
function withStatementsAsBlocks(text) {
  const statements = [];
  const visit = (node) => {
    const isAlone = node.parent && ts.isBlock(node.parent) && node.parent.statements.length === 1;
    if (ts.isExpressionStatement(node) && !isAlone && !node.getText().startsWith('super(')) statements.push(node);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('kernel.ts', text, ts.ScriptTarget.Latest, true));
  const braces = statements.flatMap((node) => [
    { at: node.getStart(), brace: '{' },
    { at: node.end, brace: '}' },
  ]);
  braces.sort((first, second) => second.at - first.at);
  return braces.reduce((result, { at, brace }) => result.slice(0, at) + brace + result.slice(at), text);
}

function copyProject() {
  for (const path of ['package.json', 'src', 'test']) cpSync(join(root, path), join(work, path), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(work, 'node_modules'), 'junction');
  for (const name of readdirSync(join(work, 'src/kernel'))) {
    const path = join(work, 'src/kernel', name);
    writeFileSync(path, withStatementsAsBlocks(readFileSync(path, 'utf8')));
  }
}

process.on('exit', () => rmSync(work, { recursive: true }));
copyProject();
setPriority(Math.max(10, getPriority()));
const args = ['--yes', STRYKER, 'run', 'test/kernel/mutation/stryker.json', ...process.argv.slice(2)];
process.exitCode = spawnSync('npx', args, { cwd: work, stdio: 'inherit' }).status ?? 1;
if (process.exitCode === 0) {
  const report = JSON.parse(readFileSync(join(work, 'report.json'), 'utf8'));
  const { counts, unexplained, outdated } = compareSurvivors(report);
  // Arguments may leave mutants out.
  const faults = [
    ...unexplained.map((mutant) => `Survived, and is not in survivors.txt:\n  ${mutant}`),
    ...(process.argv.length > 2 ? [] : outdated).map(
      (mutant) => `Is in survivors.txt, and did not survive:\n  ${mutant}`,
    ),
  ];
  for (const fault of faults) console.log(fault);
  console.log(counts);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
