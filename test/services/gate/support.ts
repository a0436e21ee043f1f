import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';

export function replaced(text, ...replacements) {
  return replacements.reduce((changed, [from, to]) => {
    expect(changed).toContain(from);
    return changed.replaceAll(from, to);
  }, text);
}

export function editFile(folder, name, ...replacements) {
  writeFiles(folder, { [name]: replaced(readFileSync(join(folder, name), 'utf8'), ...replacements) });
}

/** A project whose `a.elf` holds `text`, with `claim` pinned. */
export async function pinned(text) {
  const developments = [{ name: 'a', paths: ['a.elf'], require: ['claim'], unsafe: true }];
  const folder = folderWith({ 'totalf.json': JSON.stringify({ version: 1, developments }), 'a.elf': text });
  expect(await totalf(folder, 'pin')).toMatchObject({ status: 0 });
  return folder;
}

/** The exit status, then `code: message` for each error and note. */
export async function verdict(folder, ...args) {
  const { status, diagnostics } = await reportOf(folder, 'verify', ...args);
  const shown = diagnostics.filter(({ severity }) => severity !== 'warning');
  return [status, ...shown.map(({ code, message }) => `${code}: ${message}`)];
}
