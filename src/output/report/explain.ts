/** What `totalf explain` prints. */
import { type Code, CODES } from '../../language/diagnostics/codes.js';
import { ANALYSES } from './explanations/analyses.js';
import { BULL } from './explanations/bull.js';
import { CIRCULAR } from './explanations/circular.js';
import { DOMAINS } from './explanations/domains.js';
import type { Explained, Explanations } from './explanations/explained.js';
import { GATE } from './explanations/gate.js';
import { MODULES } from './explanations/modules.js';
import { PROVER } from './explanations/prover.js';
import { READING } from './explanations/reading.js';
import { REFUTER } from './explanations/refuter.js';
import { SEARCH } from './explanations/search.js';
import { SORTS } from './explanations/sorts.js';
import { type Paint, visible } from './style.js';

const WIDTH = 96;

export const EXPLANATIONS: Explanations = {
  ...READING,
  ...ANALYSES,
  ...MODULES,
  ...SORTS,
  ...CIRCULAR,
  ...BULL,
  ...SEARCH,
  ...DOMAINS,
  ...PROVER,
  ...REFUTER,
  ...GATE,
};

export interface Example {
  readonly files: Readonly<Record<string, string>>;
  readonly command: readonly string[];
}

/** The files and the arguments that give the diagnostic. */
export function exampleOf({ example, files, command }: Explained): Example | undefined {
  if (example === undefined && command === undefined) return undefined;
  return {
    files: { ...(example !== undefined && { 'example.elf': example }), ...files },
    command: command ?? ['verify', 'example.elf'],
  };
}

function paragraph(text: string): string {
  const lines = text.replace(/\s+/g, ' ').match(new RegExp(`\\S(.{0,${WIDTH - 3}})(?= |$)`, 'g')) ?? [];
  return lines.map((line) => `  ${line}`).join('\n');
}

function renderExample({ files, command }: Example, paint: Paint): string {
  const listings = Object.entries(files).map(([name, text]) => {
    const lines = text.trimEnd().split('\n');
    return [`  ${paint('cyan', name)}`, ...lines.map((line) => `    ${visible(line)}`.trimEnd())].join('\n');
  });
  return [...listings, `  $ totalf ${command.join(' ')}`].join('\n\n');
}

export function renderExplanation(code: Code, explained: Explained, paint: Paint): string {
  const example = exampleOf(explained);
  const sections = {
    Cause: paragraph(explained.cause),
    Example: example ? renderExample(example, paint) : paragraph(explained.situation ?? ''),
    'Usual fix': paragraph(explained.fix),
  };
  const bodies = Object.entries(sections).map(([title, body]) => `${paint('bold', title)}\n${body}\n`);
  return [`${paint('bold', code)}: ${explained.summary}\n`, ...bodies].join('\n');
}

export function renderCodeList(): string {
  const width = Math.max(...CODES.map((code) => code.length));
  return CODES.map((code) => `${code.padEnd(width)}  ${EXPLANATIONS[code]?.summary ?? ''}\n`).join('');
}
