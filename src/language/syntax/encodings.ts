/** The encodings of source files. Unlike `TextDecoder`, these replace nothing, so texts that differ stay different. */

export type ByteOrder = 'little' | 'big';
/** The bytes of a code unit: Latin-1, UTF-16 or UTF-32. */
export type Width = 1 | 2 | 4;

const UTF_8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const PIECE = 8192;

/** Undefined if `bytes` are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF_8.decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function shiftOf(byte: number, width: Width, order: ByteOrder): number {
  return 8 * (order === 'little' ? byte : width - 1 - byte);
}

/** Undefined if the bytes end inside a unit, or a unit is no code point. */
export function decodeUnits(bytes: Uint8Array, width: Width, order: ByteOrder): string | undefined {
  if (bytes.length % width !== 0) return undefined;
  let text = '';
  const units: number[] = [];
  for (let at = 0; at < bytes.length; at += width) {
    let unit = 0;
    for (let byte = 0; byte < width; byte++) unit |= bytes[at + byte] << shiftOf(byte, width, order);
    if (unit < 0 || unit > 0x10ffff) return undefined;
    if (units.push(unit) === PIECE) text += String.fromCodePoint(...units.splice(0));
  }
  return text + String.fromCodePoint(...units);
}

/** A character that does not fit in a byte is cut to its lowest. */
export function encodeUnits(text: string, width: Width, order: ByteOrder): Uint8Array {
  const characters = width === 4 ? Array.from(text) : text.split('');
  const bytes = new Uint8Array(width * characters.length);
  characters.forEach((character, at) => {
    for (let byte = 0; byte < width; byte++)
      bytes[width * at + byte] = character.codePointAt(0)! >> shiftOf(byte, width, order);
  });
  return bytes;
}

export function decodeLatin1(bytes: Uint8Array): string {
  return decodeUnits(bytes, 1, 'little')!;
}

export function encodeLatin1(text: string): Uint8Array {
  return encodeUnits(text, 1, 'little');
}
