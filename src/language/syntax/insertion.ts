/** Adding text to a file in the file's own encoding, so that every byte that it had stays as it is. */
import { Problem } from '../diagnostics/problem.js';
import { decode } from './decode.js';
import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUnits } from './encodings.js';

type Encoding = (text: string) => Uint8Array;

const encodeUtf8: Encoding = (text) => new TextEncoder().encode(text);
const WIDE_ENCODINGS: readonly Encoding[] = ([2, 4] as const).flatMap((width) =>
  (['little', 'big'] as const).map((order) => (text: string) => encodeUnits(text, width, order)),
);

function withInserted(bytes: Uint8Array, at: number, inserted: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length + inserted.length);
  result.set(bytes.subarray(0, at));
  result.set(inserted, at);
  result.set(bytes.subarray(at), at + inserted.length);
  return result;
}

/** In UTF-8 and in Latin-1 alike, the ASCII characters of the text are the ASCII bytes of the file. */
function narrowOffset(bytes: Uint8Array, before: string): number {
  let remaining = before.replace(/[\x80-\uffff]/g, '').length;
  const at = bytes.findIndex((byte) => byte < 0x80 && remaining-- === 0);
  return at < 0 ? bytes.length : at;
}

/** `bytes` with `inserted` at `offset` of `text`. Undefined if they do not read as `text`. */
export function insertText(bytes: Uint8Array, text: string, offset: number, inserted: string): Uint8Array | undefined {
  const before = text.slice(0, offset);
  const isLatin1 = decodeUtf8(bytes) === undefined && decodeLatin1(bytes).startsWith(text);
  const narrow = isLatin1 ? [encodeLatin1, encodeUtf8] : [encodeUtf8];
  const ways: (readonly [number, Uint8Array])[] = [
    ...narrow.map((encode) => [narrowOffset(bytes, before), encode(inserted)] as const),
    ...WIDE_ENCODINGS.flatMap((encode) =>
      ['\ufeff', ''].map((mark) => [encode(mark + before).length, encode(inserted)] as const),
    ),
  ];
  const readsRight = (candidate: Uint8Array): boolean => {
    try {
      return decode(candidate) === before + inserted + text.slice(offset);
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  };
  return ways
    .filter(([at]) => at <= bytes.length)
    .map(([at, encoded]) => withInserted(bytes, at, encoded))
    .find(readsRight);
}
