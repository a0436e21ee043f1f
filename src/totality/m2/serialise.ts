import type { Certificate } from '../../kernel/format.js';

/** JSON with one term, constant, block, edge or group on each line. Equal certificates give equal text. */
export function serialise(certificate: Certificate): string {
  const fields = Object.entries(certificate).map(([name, value]) => {
    const isList = Array.isArray(value) && value.length > 0;
    const text = isList ? `[\n${value.map((item) => JSON.stringify(item)).join(',\n')}\n]` : JSON.stringify(value);
    return `"${name}":${text}`;
  });
  return `{${fields.join(',\n')}}\n`;
}
