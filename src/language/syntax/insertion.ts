/** Changing the text of a file in the file's own encoding, so that every other byte stays as it is. */
import { Problem } from '../diagnostics/problem.js';
import type { Range } from '../diagnostics/source.js';
import { decode } from './decode.js';
import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUnits } from './encodings.js';

type Encoding = (text: string) => Uint8Array;

const encodeUtf8: Encoding = (text) => new TextEncoder().encode(text);
const WIDE_ENCODINGS: readonly Encoding[] = ([2, 4] as const).flatMap((width) =>
  (['little', 'big'] as const).map((order) => (text: string) => encodeUnits(text, width, order)),
);

function spliced(bytes: Uint8Array, at: number, removed: number, inserted: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length - removed + inserted.length);
  result.set(bytes.subarray(0, at));
  result.set(inserted, at);
  result.set(bytes.subarray(at + removed), at + inserted.length);
  return result;
}

/** In UTF-8 and in Latin-1 alike, the ASCII characters of the text are the ASCII bytes of the file. */
function narrowOffset(bytes: Uint8Array, text: string, offset: number, encode: Encoding): number {
  let remaining = text.slice(0, offset).replace(/[\x80-\uffff]/g, '').length;
  const nextAscii = bytes.findIndex((byte) => byte < 0x80 && remaining-- === 0);
  return (nextAscii < 0 ? bytes.length : nextAscii) - encode(/^[\x80-\uffff]*/.exec(text.slice(offset))![0]).length;
}

/** `bytes` with `inserted` in place of a range of `text`. Undefined if they do not read as `text`. */
export function replaceText(
  bytes: Uint8Array,
  text: string,
  { start, end }: Range,
  inserted: string,
): Uint8Array | undefined {
  const before = text.slice(0, start);
  const isLatin1 = decodeUtf8(bytes) === undefined && decodeLatin1(bytes).startsWith(text);
  const narrow = isLatin1 ? [encodeLatin1, encodeUtf8] : [encodeUtf8];
  const ways: (readonly [number, Encoding])[] = [
    ...narrow.map((encode) => [narrowOffset(bytes, text, start, encode), encode] as const),
    ...WIDE_ENCODINGS.flatMap((encode) =>
      ['\ufeff', ''].map((mark) => [encode(mark + before).length, encode] as const),
    ),
  ];
  const readsRight = (candidate: Uint8Array): boolean => {
    try {
      return decode(candidate) === before + inserted + text.slice(end);
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  };
  return ways
    .map(([at, encode]) => ({ at, removed: encode(text.slice(start, end)).length, added: encode(inserted) }))
    .filter(({ at, removed }) => at >= 0 && at + removed <= bytes.length)
    .map(({ at, removed, added }) => spliced(bytes, at, removed, added))
    .find(readsRight);
}
