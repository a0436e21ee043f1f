// From a file to a certificate of the right shape.
import { Failure, failureOf } from './failure.js';
import { type Certificate, validate } from './format.js';

const MOST_BYTES = 128 * 2 ** 20;
/** Parsing takes up to about 100 bytes of memory for each list and object, so they are limited too. */
const MOST_BRACKETS = 10_000_000;

export function parseCertificate(text: string): Certificate {
  if (new TextEncoder().encode(text).length > MOST_BYTES) throw tooLarge();
  const { brackets, colons } = punctuationOf(text);
  if (brackets > MOST_BRACKETS) throw tooLarge();
  try {
    const parsed: unknown = JSON.parse(text);
    // Readers of JSON disagree on which of two equal keys counts.
    if (keysIn(parsed) !== colons) throw new Failure('malformed', 'an object has the same key twice');
    return validate(parsed);
  } catch (error) {
    if (error instanceof SyntaxError) throw new Failure('malformed', 'the file is cut off, or is not JSON');
    throw failureOf(error);
  }
}

/** How many lists and objects start in `text`, and how many keys are written. */
function punctuationOf(text: string): { brackets: number; colons: number } {
  let [brackets, colons, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === '[' || character === '{') brackets++;
    else if (character === ':') colons++;
  }
  return { brackets, colons };
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return parts.reduce<number>((count, part) => count + keysIn(part), parts === value ? 0 : parts.length);
}

/** `read` gives the bytes of the file, or undefined if there are more than it is told. */
export function readCertificateText(read: (mostBytes: number) => Uint8Array | undefined): string {
  const bytes = read(MOST_BYTES);
  if (!bytes) throw tooLarge();
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Failure('malformed', 'the file is cut off, or is not UTF-8');
  }
}

function tooLarge(): Failure {
  const limits = `${MOST_BYTES / 2 ** 20} MiB and ${MOST_BRACKETS} lists and objects`;
  return new Failure('limit', `the certificate is too large: the limits are ${limits}`);
}
