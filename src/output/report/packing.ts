import { strToU8, zlibSync } from 'fflate/browser';
import { decodeLatin1 } from '../../language/syntax/encodings.js';
import type { Packed } from '../page/model.js';

export function packed<Value>(value: Value): Packed<Value> {
  return btoa(decodeLatin1(zlibSync(strToU8(JSON.stringify(value)))));
}
