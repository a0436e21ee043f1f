/** Bytes to text, for files as different systems save them. */
import { Problem } from '../diagnostics/problem.js';
import { type ByteOrder, decodeLatin1, decodeUnits, decodeUtf8, encodeLatin1 } from './encodings.js';

const BINARY_FORMATS: readonly (readonly [magic: string, description: string])[] = [
  ['\x7fELF', 'a compiled program (the binary format ELF)'],
  ['%PDF-', 'a PDF document'],
  ['PK\x03\x04', 'a zip archive or an office document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['{\\rtf', 'a rich text document'],
];

const DOS_END_OF_FILE = '\x1a';

/** The text of a file, without its byte-order mark. Throws `input/not-text` for a binary file. */
export function decode(bytes: Uint8Array): string {
  const opening = decodeLatin1(bytes.subarray(0, 8));
  const format = BINARY_FORMATS.find(([magic]) => opening.startsWith(magic));
  if (format) refuse(`it is ${format[1]}, not Twelf source text`);

  const text = decodeUnicode(bytes, opening);
  if (text.includes('\0')) refuse('it holds binary data, not Twelf source text');
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith(DOS_END_OF_FILE) ? -1 : undefined);
}

function decodeUnicode(bytes: Uint8Array, opening: string): string {
  if (opening.startsWith('\xff\xfe\0\0')) return decodeUtf32(bytes, 'little');
  if (opening.startsWith('\0\0\xfe\xff')) return decodeUtf32(bytes, 'big');
  if (opening.startsWith('\xff\xfe')) return decodeUtf16(bytes, 'little');
  if (opening.startsWith('\xfe\xff')) return decodeUtf16(bytes, 'big');
  if (isUnmarkedUtf16(bytes, 1)) return decodeUtf16(bytes, 'little');
  if (isUnmarkedUtf16(bytes, 0)) return decodeUtf16(bytes, 'big');
  return decodeUtf8(bytes) ?? decodeMixed(bytes);
}

/** Source text is mostly ASCII, so in UTF-16 most characters have a zero high byte. */
function isUnmarkedUtf16(bytes: Uint8Array, highByte: 0 | 1): boolean {
  if (bytes.length % 2 !== 0) return false;
  const units = Math.min(bytes.length / 2, 2048);
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) {
    const low = bytes[2 * unit + 1 - highByte];
    if (bytes[2 * unit + highByte] === 0 && low >= 9 && low < 127) ascii++;
  }
  return 2 * ascii > units;
}

function refuse(reason: string): never {
  throw new Problem('input/not-text', reason);
}

function decodeUtf16(bytes: Uint8Array, order: ByteOrder): string {
  return decodeUnits(bytes, 2, order) ?? refuse('it is UTF-16, but ends in the middle of a character');
}

function decodeUtf32(bytes: Uint8Array, order: ByteOrder): string {
  return decodeUnits(bytes, 4, order) ?? refuse('it is marked as UTF-32, but is not');
}

/** Keeps what is UTF-8 and reads the rest as Latin-1, so that names which differ in a legacy byte still differ. */
function decodeMixed(bytes: Uint8Array): string {
  return decodeLatin1(bytes).replace(/[\x80-\xff]+/g, (run) => decodeUtf8(encodeLatin1(run)) ?? run);
}
