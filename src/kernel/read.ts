// From a file to a certificate of the right shape.
import { closeSync, openSync, readSync } from 'node:fs';
import { Failure, failureOf } from './failure.js';
import { type Certificate, validate } from './format.js';

const MOST_BYTES = 128 * 2 ** 20;
/** Parsing takes up to about 100 bytes of memory for each list and object, so they are limited too. */
const MOST_BRACKETS = 10_000_000;

export function parseCertificate(text: string): Certificate {
  let brackets = 0;
  for (const bracket of '[{') {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) brackets++;
  }
  if (text.length > MOST_BYTES || brackets > MOST_BRACKETS) throw tooLarge();
  try {
    return validate(JSON.parse(text));
  } catch (error) {
    if (error instanceof SyntaxError) throw new Failure('malformed', 'the file is cut off, or is not JSON');
    throw failureOf(error);
  }
}

/** Reads in pieces, since a pipe or a device has no size to ask for. Errors of the file system are thrown on. */
export function readCertificateText(path: string): string {
  const file = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let size = 0, count; (count = readSync(file, buffer)) > 0;) {
      if ((size += count) > MOST_BYTES) throw tooLarge();
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(pieces).toString('utf8');
  } finally {
    closeSync(file);
  }
}

function tooLarge(): Failure {
  const limits = `${MOST_BYTES / 2 ** 20} MiB and ${MOST_BRACKETS} lists and objects`;
  return new Failure('limit', `the certificate is too large: the limits are ${limits}`);
}
