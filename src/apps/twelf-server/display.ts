/** Text as the `Print` parameters ask for it. */
import type { Block, Constant } from '../../language/lf/constant.js';
import type { PrintOptions } from '../../language/lf/printer.js';
import { BlockLabel, type Signature } from '../../language/lf/signature.js';
import { abridger, blockText, constantText, type TextOptions } from '../../output/listing/declaration-text.js';
import { layOut } from '../../output/listing/layout.js';
import { sourceText } from '../../output/listing/source-text.js';
import type { Parameters } from './parameters.js';

/** What a signature lists. A label stands for a union of blocks. */
export type Entry = Constant | Block | BlockLabel;

export function printOptions(parameters: Parameters): Pick<PrintOptions, 'implicit' | 'adjust'> {
  const implicit = parameters['Print.implicit'];
  return { implicit, adjust: abridger(parameters['Print.depth'], parameters['Print.length'], implicit) };
}

export function laidOut(text: string, parameters: Parameters): string {
  return layOut(text, { width: parameters['Print.width'], indent: parameters['Print.indent'] });
}

export function entryText(entry: Entry, signature: Signature, parameters: Parameters, style: TextOptions): string {
  const options = { ...printOptions(parameters), ...style };
  if (entry instanceof BlockLabel) return laidOut(sourceText(entry.span!), parameters);
  const text = 'some' in entry ? blockText(signature, entry, options) : constantText(signature, entry, options);
  return laidOut(text, parameters);
}
