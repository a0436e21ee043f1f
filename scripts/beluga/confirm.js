// Runs Beluga on one export until each function is confirmed, refused, or rests on a refused one.

/** Beluga parses slowly, and each refusal costs a run, so a run gets about this many characters of functions. */
const BATCH_SIZE = 200_000;

/** The paragraphs of an export. One that defines functions has their `names`, and the `theorems` that they prove. */
export function partsOf(text) {
  const all = (part, pattern) => Array.from(part.matchAll(pattern), (match) => match[1]);
  return text.split('\n\n').map((part) => ({
    text: part,
    names: all(part, /^(?:and )?rec (\S+) :$/gm),
    theorems: all(part, /^% Theorem (\S+)$/gm),
    uses: all(part, /^% Uses (.*)$/gm).flatMap((list) => list.split(', ')),
  }));
}

/** The types alone of functions that an earlier run has confirmed, so that they are not checked again. */
function declared({ text }) {
  return Array.from(text.matchAll(/^(?:and )?(rec \S+ :\n(?: {2}.*\n)+)/gm), (match) => `${match[1]}?;`).join('\n');
}

/** The file for one run, and the part that has each of its lines. */
function fileFor(parts, pending, confirmed) {
  const needed = new Set(pending.flatMap(({ uses }) => uses));
  const wanted = new Set(pending);
  const pieces = parts.flatMap((part) => {
    if (part.names.length === 0 || wanted.has(part)) return [[part, part.text]];
    return confirmed.has(part) && part.names.some((name) => needed.has(name)) ? [[part, declared(part)]] : [];
  });
  // After the signature, a paragraph without a function declares one schema or one family of results.
  const words = new Set(pieces.flatMap(([{ names }, text]) => (names.length > 0 ? text.split(/[\s[\]{}]+/) : [])));
  const first = parts.findIndex(({ names }) => names.length > 0);
  const auxiliary = new Set(first < 0 ? [] : parts.slice(first).filter(({ names }) => names.length === 0));
  const kept = pieces.filter(([part, text]) => !auxiliary.has(part) || words.has(/^(?:schema )?(\S*)/.exec(text)[1]));
  const owners = kept.flatMap(([part, text]) => text.split('\n').map(() => part));
  return { text: `${kept.map(([, text]) => text).join('\n')}\n`, owners };
}

/**
 * `run(text)` gives undefined if Beluga accepts the text, and otherwise its `message`, with the `line` if it names one.
 * Beluga checks in order and stops at the first refusal. One without a line, as after a crash, is found by halving.
 */
export function confirm(text, run) {
  const parts = partsOf(text);
  const [confirmed, refusals, lost] = [new Set(), [], new Set()];
  let pending = parts.filter(({ names }) => names.length > 0);
  let count = pending.length;
  do {
    let size = 0;
    const batch = pending.slice(0, count).filter(({ text }, at) => (size += text.length) <= BATCH_SIZE || at === 0);
    const file = fileFor(parts, batch, confirmed);
    const refusal = run(file.text);
    const owner = refusal?.line === undefined ? undefined : file.owners[refusal.line - 1];
    if (refusal && (owner ? !batch.includes(owner) : batch.length === 0)) {
      refusals.push({ names: ['the signature'], message: refusal.message });
      break;
    }
    if (refusal && !owner && batch.length > 1) {
      count = Math.ceil(batch.length / 2);
      continue;
    }
    const refused = refusal && (owner ?? batch[0]);
    // Beluga parses the whole file before it checks any of it.
    const checked = !refused ? batch : refusal.isSyntax ? [] : batch.slice(0, batch.indexOf(refused));
    for (const part of checked) confirmed.add(part);
    if (refused) refusals.push({ names: refused.names, message: refusal.message });
    pending = pending.filter((part) => {
      const isLost = part === refused || part.uses.some((name) => lost.has(name));
      if (isLost) for (const name of part.names) lost.add(name);
      return !isLost && !confirmed.has(part);
    });
    if (refused) count = pending.length;
  } while (pending.length > 0);
  const theoremsIn = (some) => [...some].flatMap(({ theorems }) => theorems).length;
  const leftOut = text.match(/^% Theorem \S+ is left out, /gm)?.length ?? 0;
  return {
    theorems: theoremsIn(parts) + leftOut,
    exported: theoremsIn(parts),
    confirmed: theoremsIn(confirmed),
    refusals,
  };
}
