// Sets a report of Stryker's against the list of harmless mutants.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const NOT_SURVIVING = ['Killed', 'Timeout', 'Ignored'];

/** The file and the line's code, with the change marked in it. Of a change over several lines it shows the first. */
export function describeMutant(path, lines, { location: { start, end }, replacement }) {
  const line = lines[start.line - 1];
  const [from, to] = [start.column - 1, end.line > start.line ? line.length : end.column - 1];
  const marked = `${line.slice(0, from)}«${line.slice(from, to)} ⟶ ${replacement}»${line.slice(to)}`;
  return `${basename(path)}: ${marked}`.replace(/\s+/g, ' ');
}

/** The indented lines. Each must stand under a reason. */
function listedMutants() {
  const [, ...paragraphs] = readFileSync(new URL('survivors.txt', import.meta.url), 'utf8').split(/\r?\n\r?\n/);
  return paragraphs.flatMap((paragraph) => {
    if (paragraph.startsWith(' ')) throw new Error(`survivors.txt gives no reason for\n${paragraph}`);
    return paragraph.split('\n').flatMap((line) => (line.startsWith(' ') ? line.trim() : []));
  });
}

/** A line of the list explains one survivor, even if the same code stands twice in a file. */
export function compareSurvivors({ files }) {
  const [counts, unexplained, outdated] = [{}, [], listedMutants()];
  for (const [path, { source, mutants }] of Object.entries(files)) {
    const lines = source.split('\n');
    for (const mutant of mutants) {
      counts[mutant.status] = (counts[mutant.status] ?? 0) + 1;
      if (NOT_SURVIVING.includes(mutant.status)) continue;
      const description = describeMutant(path, lines, mutant);
      const listed = outdated.indexOf(description);
      if (listed < 0) unexplained.push(description);
      else outdated.splice(listed, 1);
    }
  }
  return { counts, unexplained, outdated };
}
