/** The kinds of semantic token, by the protocol's names. The server needs them before it loads any checker. */
export const HIGHLIGHTS = [
  'comment',
  'keyword',
  'operator',
  'number',
  'string',
  'type',
  'function',
  'namespace',
  'parameter',
  'variable',
] as const;

export type Highlight = (typeof HIGHLIGHTS)[number];
