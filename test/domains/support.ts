import { Source } from '../../src/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';

function load(text: string) {
  let output = '';
  const development = new Development({ output: (printed) => (output += printed) });
  development.load(new Source('test.elf', text));
  return { output, codes: development.diagnostics.map(({ code }) => code), development };
}

export const codesOf = (text: string) => load(text).codes;

/** The domain, with an equality `==` on its type. */
export const using = (domain: string, type: string) =>
  `%use ${domain}. == : ${type} -> ${type} -> type. %infix none 1 ==. refl : X == X.\n`;

/** For each of the first few solutions, its bindings and remaining constraints, sorted. */
export function solve(program: string, goal: string) {
  const { output, codes } = load(`${program}\n%query 1000 4 ${goal}.`);
  if (codes.some((code) => !code.startsWith('query/'))) throw new Error(codes.join());
  return output
    .split(/-+ Solution \d+ -+/)
    .slice(1)
    .map((answer) =>
      answer
        .replace(/Remaining constraints:|Empty Substitution\.|_{5,}/g, '')
        .split(/[;.]\n/)
        .map((line) => line.replace(/\s+/g, ' ').trim())
        .filter((line) => line !== '' && !/^(\S+) = \1$/.test(line))
        .sort(),
    );
}
