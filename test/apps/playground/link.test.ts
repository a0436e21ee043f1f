import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { linkTo, projectIn } from '../../../src/apps/playground/link.js';

const PROJECT = { files: [{ name: 'a.elf', text: 'nat : type. % λ\n' }], open: 'a.elf' };
const packed = (value) => `link/1/${deflateSync(JSON.stringify(value)).toString('base64url')}`;

test('a link holds its project, and one of version 1 opens', async () => {
  expect(await projectIn(await linkTo(PROJECT))).toEqual(PROJECT);
  expect(
    await projectIn(
      'link/1/eJyrVkrLzEktVrKKrlbKS8xNVbJSStRLzUlT0lEqSa0oUbJSykssUbBSKKksSNVTUFU4tzsmT6k2VkcpvyA1D664FgA3uhbh',
    ),
  ).toEqual(PROJECT);
});

test('line ends become those of the editor', async () => {
  const { files } = await projectIn(packed({ files: [{ name: 'a', text: 'a\r\nb\rc' }], open: 'a' }));
  expect(files[0].text).toBe('a\nb\nc');
});

test.each([
  ['of a later version', 'link/2/AAAA', 'later version'],
  ['that is cut off', packed(PROJECT).slice(0, -8), 'damaged'],
  ['without files', packed({ files: [], open: 'a' }), 'damaged'],
  [
    'with a folder',
    packed({ files: [{ name: '../library/nat.elf', text: '' }], open: '../library/nat.elf' }),
    'damaged',
  ],
  ['with one name twice', packed({ ...PROJECT, files: [...PROJECT.files, ...PROJECT.files] }), 'damaged'],
  ['that is too large', packed(' '.repeat(17 * 2 ** 20)), 'more than 16 MiB'],
])('a link %s is refused', async (_, link, reason) => {
  await expect(projectIn(link)).rejects.toThrow(reason);
});
