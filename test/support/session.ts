import { execFileSync } from 'node:child_process';
import { totalf } from './totalf.js';

/** The contents of a page's code blocks in one language. */
export function blocksOf(page, language) {
  return Array.from(page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, text]) => text);
}

/** Runs the `$` lines of a session in `folder`, and gives each with what it printed. Double quotes join words. */
export async function replayed(folder, session) {
  let text = '';
  for (const [line, command] of session.matchAll(/^\$ (.*)\n/gm)) {
    const [program, ...args] = Array.from(command.matchAll(/"(.*?)"|\S+/g), ([word, quoted]) => quoted ?? word);
    if (program === 'totalf') {
      const { stdout, stderr } = await totalf(folder, ...args);
      text += line + stdout + stderr;
    } else text += line + execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
  }
  return text;
}
