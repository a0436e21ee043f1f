/** Bytes to text, for files as different systems save them. */
import { isUtf8 } from 'node:buffer';
import { Problem } from '../diagnostics/problem.js';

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
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const opening = buffer.toString('latin1', 0, 8);
  const format = BINARY_FORMATS.find(([magic]) => opening.startsWith(magic));
  if (format) throw new Problem('input/not-text', `it is ${format[1]}, not Twelf source text`);

  const text = decodeUnicode(buffer, opening);
  if (text.includes('\0')) throw new Problem('input/not-text', 'it holds binary data, not Twelf source text');
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith(DOS_END_OF_FILE) ? -1 : undefined);
}

function decodeUnicode(buffer: Buffer, opening: string): string {
  if (opening.startsWith('\xff\xfe\0\0')) return decodeUtf32(buffer, 'little');
  if (opening.startsWith('\0\0\xfe\xff')) return decodeUtf32(buffer, 'big');
  if (opening.startsWith('\xff\xfe')) return decodeUtf16(buffer, 'little');
  if (opening.startsWith('\xfe\xff')) return decodeUtf16(buffer, 'big');
  if (isUnmarkedUtf16(buffer, 1)) return decodeUtf16(buffer, 'little');
  if (isUnmarkedUtf16(buffer, 0)) return decodeUtf16(buffer, 'big');
  return isUtf8(buffer) ? buffer.toString('utf8') : decodeMixed(buffer);
}

/** Source text is mostly ASCII, so in UTF-16 most characters have a zero high byte. */
function isUnmarkedUtf16(buffer: Buffer, highByte: 0 | 1): boolean {
  if (buffer.length % 2 !== 0) return false;
  const units = Math.min(buffer.length / 2, 2048);
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) {
    const low = buffer[2 * unit + 1 - highByte];
    if (buffer[2 * unit + highByte] === 0 && low >= 9 && low < 127) ascii++;
  }
  return 2 * ascii > units;
}

function decodeUtf16(buffer: Buffer, order: 'little' | 'big'): string {
  if (buffer.length % 2 !== 0)
    throw new Problem('input/not-text', 'it is UTF-16, but ends in the middle of a character');
  return (order === 'big' ? Buffer.from(buffer).swap16() : buffer).toString('utf16le');
}

function decodeUtf32(buffer: Buffer, order: 'little' | 'big'): string {
  const damaged = (): Problem => new Problem('input/not-text', 'it is marked as UTF-32, but is not');
  if (buffer.length % 4 !== 0) throw damaged();
  let text = '';
  for (let at = 0; at < buffer.length; at += 4) {
    const point = order === 'big' ? buffer.readUInt32BE(at) : buffer.readUInt32LE(at);
    if (point > 0x10ffff) throw damaged();
    text += String.fromCodePoint(point);
  }
  return text;
}

/** Keeps what is UTF-8 and reads the rest as Latin-1, so that names which differ in a legacy byte still differ. */
function decodeMixed(buffer: Buffer): string {
  return buffer.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? bytes.toString('utf8') : run;
  });
}
