/** Developments of any size, for the rows that show how cost grows. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const IDENTIFIER = /(?<!%|[^\s:.()[\]{}])[^\s:.()[\]{}%"]+/g;
const DECLARED = /(?:^|\.\s)\s*(?:%(?:abbrev|block|theorem)\s+)?([^\s:.()[\]{}%"]+)\s*[:=]/g;

/** `count` copies of the development in `folder`, each with names of its own. */
export function renamedCopies(folder: string, count: number): string {
  const text = readFileSync(join(folder, 'sources.cfg'), 'utf8')
    .split('\n')
    .filter((line) => /^[^%\s]/.test(line))
    .map((line) => readFileSync(join(folder, line.split(/\s/)[0]), 'utf8'))
    .join('\n')
    .replace(/%\{[^]*?\}%|%[%\s].*/g, '');
  const declared = new Set(Array.from(text.matchAll(DECLARED), (match) => match[1]));
  // These also have a meaning in declarations such as `%infix`, so each copy shadows them instead.
  for (const word of ['-', '+', '*', 'left', 'right', 'none', 'some', 'block']) declared.delete(word);
  return Array.from({ length: count }, (_, copy) =>
    text.replace(IDENTIFIER, (name) => (declared.has(name) ? `${name}@${copy}` : name)),
  ).join('\n');
}

/** A family with `count` constructors, a judgment with a rule for each, and a theorem by induction on that judgment. */
export function wideFamily(count: number): string {
  const each = (line: (i: number) => string): string[] => Array.from({ length: count }, (_, i) => line(i));
  return [
    'exp : type.',
    ...each((i) => (i % 2 ? `c${i} : exp -> exp.` : `c${i} : exp.`)),
    'good : exp -> type.',
    ...each((i) => (i % 2 ? `good${i} : good E -> good (c${i} E).` : `good${i} : good c${i}.`)),
    'same : exp -> exp -> type.',
    ...each((i) => (i % 2 ? `same${i} : same E F -> same (c${i} E) (c${i} F).` : `same${i} : same c${i} c${i}.`)),
    'keeps : same E F -> good E -> good F -> type.',
    '%mode keeps +S +G -H.',
    ...each((i) =>
      i % 2
        ? `- : keeps (same${i} S) (good${i} G) (good${i} H) <- keeps S G H.`
        : `- : keeps same${i} good${i} good${i}.`,
    ),
    '%worlds () (keeps _ _ _).',
    '%total S (keeps S _ _).',
  ].join('\n');
}

/** One natural deduction of about `bytes` bytes with every argument written out. Its leaves vary, so little repeats. */
export function explicitProof(bytes: number): string {
  let seed = 1;
  const pick = (choices: number): number => (seed = (seed * 48271) % 2147483647) % choices;
  const derive = (steps: number, hypotheses: number): string => {
    if (steps === 0) return `u${pick(hypotheses)}`;
    const inside = steps >> 1;
    const lemma = `(intro p p [u${hypotheses}:true p] ${derive(inside, hypotheses + 1)})`;
    return `(elim p p ${lemma}\n${derive(steps - 1 - inside, hypotheses)})`;
  };
  const bytesPerStep = 38;
  return [
    'prop : type.',
    'p : prop.',
    'implies : prop -> prop -> prop.',
    'true : prop -> type.',
    'intro : {A:prop} {B:prop} (true A -> true B) -> true (implies A B).',
    'elim : {A:prop} {B:prop} true (implies A B) -> true A -> true B.',
    `proof : true (implies p p) = intro p p [u0:true p] ${derive(Math.round(bytes / bytesPerStep), 1)}.`,
  ].join('\n');
}
