import type { Phase } from '../../totality/timings.js';

const LABELS: Readonly<Record<Phase, string>> = {
  parsing: 'Parsing',
  reconstruction: 'Reconstruction',
  modes: 'Modes',
  worlds: 'Worlds',
  termination: 'Termination',
  coverage: 'Coverage',
  uniqueness: 'Uniqueness',
  search: 'Solving',
  prover: 'Proving',
};

/** `milliseconds` is wall time. */
export function timersText(milliseconds: ReadonlyMap<Phase, number>): string {
  const rows = Object.entries(LABELS).map(([phase, label]) => [label, milliseconds.get(phase as Phase) ?? 0] as const);
  const total = rows.reduce((sum, [, time]) => sum + time, 0);
  return [...rows, ['Total', total] as const]
    .map(([label, time]) => `${label.padEnd(14)}: Real = ${(time / 1000).toFixed(3).padStart(7)}`)
    .join('\n');
}
