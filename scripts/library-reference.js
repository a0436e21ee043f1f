// Writes the reference in docs/standard-library.md from the sources in library/. What precedes the marker is kept.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const LIBRARY = new URL('../library/', import.meta.url);
export const PAGE = fileURLToPath(new URL('../docs/standard-library.md', import.meta.url));
const MARKER = '<!-- The rest is generated from library/ by `npm run library-reference`. -->';

/** A declaration at the start of a line, with the comment and the `%mode` that go with it; or a title. */
const ITEM = new RegExp(
  [
    String.raw`^%sig (?<signature>\S+)`,
    String.raw`^ *%% (?<section>.*)`,
    String.raw`^(?: *% (?<comment>.*)\n)?(?: {2})?(?<declaration>(?:%struct )?[^\s%]+ : [^]*?)(?: = \{|\.(?=\s))` +
      String.raw`(?:\n *%mode \S+ (?<mode>.*)\.)?`,
  ].join('|'),
  'gm',
);

/** The clauses of proofs, and helper lemmas such as `eq-decide/s`. */
const PRIVATE = /^- :|^\S+\/\S+ : .* type$/;

/** The part of the page for one file. Throws if a public declaration has no comment. */
export function describeFile(name, text) {
  const [introduction] = text.split('\n\n');
  const reads = Array.from(text.matchAll(/^%read "(.*)"/gm), ([, path]) => `\`${path}\``);
  const lines = [`## ${name}`, '', introduction.replace(/^% /gm, '')];
  if (reads.length > 0) lines.push('', `It reads ${reads.join(' and ')}.`);
  let isInTable = false;
  for (const { groups } of text.matchAll(ITEM)) {
    const { signature, section, comment, mode } = groups;
    const declaration = groups.declaration?.replace(/\s+/g, ' ');
    if (!declaration) {
      lines.push('', signature ? `### ${signature}` : `#### ${section}`);
      isInTable = false;
    } else if (comment) {
      if (!isInTable) lines.push('', '| declaration | mode | meaning |', '| - | - | - |');
      lines.push(`| \`${declaration}\` | ${mode ? `\`${mode.replace(/[^ +-]/g, '')}\`` : ''} | ${comment} |`);
      isInTable = true;
    } else if (!PRIVATE.test(declaration)) throw new Error(`${name}: "${declaration}" needs a comment above it`);
  }
  return lines.join('\n');
}

export function libraryFiles() {
  return readdirSync(LIBRARY)
    .filter((name) => name.endsWith('.elf'))
    .sort();
}

/** The page as it should be. */
export async function generatePage() {
  const [guide] = readFileSync(PAGE, 'utf8').split(MARKER);
  const parts = libraryFiles().map((name) => describeFile(name, readFileSync(new URL(name, LIBRARY), 'utf8')));
  return format([guide + MARKER, ...parts].join('\n\n'), { ...(await resolveConfig(PAGE)), parser: 'markdown' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await generatePage());
