/** The text of `totalf --help`. yargs cannot put commands under headings. */
import type { ListedCommand } from './command.js';

export function overviewOf(commands: readonly ListedCommand[]): string {
  const width = Math.max(...commands.map(({ name }) => name.length));
  const lineOf = ({ name, describe }: ListedCommand): string => `  ${name.padEnd(width)}  ${describe}`;
  const sections = [...new Set(commands.map(({ group }) => group))].map((heading) =>
    [`${heading}:`, ...commands.filter(({ group }) => group === heading).map(lineOf)].join('\n'),
  );
  return [
    'totalf checks Twelf developments, and certifies their totality proofs.',
    'Usage: totalf COMMAND [ARGUMENT...]',
    ...sections,
    '`totalf COMMAND --help` lists options; `totalf --version` prints the version.\n' +
      'Exit status: 0 verified; 1 rejected; 2 wrong usage or unreadable; 3 no verdict.',
  ].join('\n\n');
}
