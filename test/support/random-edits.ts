const SNIPPETS = ['.', ' ', '\n', '\r\n', '(', ')', '%', '% ', '%{', '}%', '%.', '"', '_', 'x', ' <- ', '%foo', 'é𝔹'];

export function generator(seed) {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

export function editText(text, pick) {
  const lines = text.split('\n');
  const [at, line] = [pick(text.length + 1), pick(lines.length)];
  const afterFullStop = text.indexOf('.', at) + 1;
  const edits = [
    () => text.slice(0, at) + SNIPPETS[pick(SNIPPETS.length)] + text.slice(at),
    () => text.slice(0, afterFullStop) + SNIPPETS[pick(SNIPPETS.length)] + text.slice(afterFullStop),
    () => text.slice(0, at) + text.slice(at + 1 + pick(6)),
    () => text.slice(0, at),
    () => lines.toSpliced(line, 1).join('\n'),
    () => lines.toSpliced(line, 0, lines[pick(lines.length)]).join('\n'),
    () => lines.toSpliced(line, 0, '%foo', ' '.repeat(pick(2))).join('\n'),
    () => lines.with(line, ` ${lines[line]}`).join('\n'),
  ];
  return edits[pick(edits.length)]();
}
