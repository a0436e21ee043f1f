import { Script } from '../../../src/extensions/bull/script.js';
import { Source } from '../../../src/language/diagnostics/source.js';

/** Each error is given as its code and the text that it points at. */
export function run(text) {
  const result = { errors: [], output: '' };
  const script = new Script(
    { identity: (path) => path, locate: (path) => path, read: (path) => new Source(path, '') },
    {
      output: (printed) => (result.output += printed),
      diagnostic: ({ code, span }) => result.errors.push(`${code} ${text.slice(span.start, span.end)}`),
      working: () => undefined,
    },
  );
  script.run(new Source('test.bull', text));
  return result;
}
