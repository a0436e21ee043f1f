/** Adding text to a file in the file's own encoding, so that every byte that it had stays as it is. */
import { isUtf8 } from 'node:buffer';
import { Problem } from '../diagnostics/problem.js';
import { decode } from './decode.js';

function utf32(text: string): Buffer {
  const points = Array.from(text, (character) => character.codePointAt(0)!);
  const bytes = Buffer.alloc(4 * points.length);
  points.forEach((point, i) => bytes.writeUInt32LE(point, 4 * i));
  return bytes;
}

const WIDE_ENCODINGS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  utf32,
  (text) => utf32(text).swap32(),
];

/** In UTF-8 and in Latin-1 alike, the ASCII characters of the text are the ASCII bytes of the file. */
function narrowOffset(bytes: Uint8Array, before: string): number {
  let remaining = before.replace(/[\x80-\uffff]/g, '').length;
  const at = bytes.findIndex((byte) => byte < 0x80 && remaining-- === 0);
  return at < 0 ? bytes.length : at;
}

/** `bytes` with `inserted` at `offset` of `text`. Undefined if they do not read as `text`. */
export function insertText(bytes: Uint8Array, text: string, offset: number, inserted: string): Buffer | undefined {
  const before = text.slice(0, offset);
  const isLatin1 = !isUtf8(bytes) && Buffer.from(bytes).toString('latin1').startsWith(text);
  const narrow: BufferEncoding[] = isLatin1 ? ['latin1', 'utf8'] : ['utf8'];
  const ways: (readonly [number, Buffer])[] = [
    ...narrow.map((encoding) => [narrowOffset(bytes, before), Buffer.from(inserted, encoding)] as const),
    ...WIDE_ENCODINGS.flatMap((encode) =>
      ['\ufeff', ''].map((mark) => [encode(mark + before).length, encode(inserted)] as const),
    ),
  ];
  const readsRight = (candidate: Buffer): boolean => {
    try {
      return decode(candidate) === before + inserted + text.slice(offset);
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  };
  return ways
    .map(([at, encoded]) => Buffer.concat([bytes.subarray(0, at), encoded, bytes.subarray(at)]))
    .find(readsRight);
}
