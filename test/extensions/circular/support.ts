import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';

await loadExtensions();

export const WAVES = `bit : type. off : bit. on : bit. not : bit -> bit.
wave : cotype. flat : wave. then : bit -> wave -> wave. read : (bit -> wave) -> wave.
same : wave -> wave -> type. refl : same W W.
`;

export const STEADY = 'steady : bit -> wave = [b] then b (steady b).\n';

export function run(text, options = {}) {
  let output = '';
  const development = new Development({ output: (part) => (output += part), ...options });
  const succeeded = development.load(new Source('test.elf', text));
  const errors = development.diagnostics.filter(({ severity }) => severity === 'error');
  return { development, succeeded, output, errors, codes: errors.map(({ code }) => code) };
}
