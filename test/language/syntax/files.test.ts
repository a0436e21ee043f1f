import { symlinkSync, truncateSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FILE_SIZE_LIMIT, resolveSources } from '../../../src/pipeline/files.js';
import { decode } from '../../../src/language/syntax/decode.js';
import { folderWith } from '../../support/folder.js';
import { nodeFiles } from '../../../src/host/node/files.js';

describe('decoding', () => {
  const text = 'nat : type. % ℕ and 𝔹\n';
  const utf16 = (marked) => Buffer.from(marked, 'utf16le');
  const utf32 = (marked) => Buffer.from(Uint32Array.from([...marked], (character) => character.codePointAt(0)).buffer);

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE without a mark', utf16(text)],
    ['UTF-16BE without a mark', utf16(text).swap16()],
    ['UTF-32LE', utf32(`\ufeff${text}`)],
    ['UTF-32BE', utf32(`\ufeff${text}`).swap32()],
    ['a DOS end-of-file mark', Buffer.from(`${text}\x1a`)],
  ])('%s', (_, bytes) => {
    expect(decode(bytes)).toBe(text);
  });

  test('legacy bytes stay distinct, beside UTF-8', () => {
    expect(decode(Buffer.concat([Buffer.from('caf\xe9 caf\xe8 ', 'latin1'), Buffer.from('ℕ')]))).toBe('café cafè ℕ');
  });

  test.each([
    ['\x7fELF\x02\x01', 'it is a compiled program (the binary format ELF), not Twelf source text'],
    ['nat\0 : type.', 'it holds binary data, not Twelf source text'],
    ['\xff\xfea\0b', 'it is UTF-16, but ends in the middle of a character'],
  ])('%j is refused', (bytes, message) => {
    expect(() => decode(Buffer.from(bytes, 'latin1'))).toThrow(message);
  });
});

describe('paths', () => {
  function resolveIn(folder, paths, override) {
    const { sources, diagnostics } = resolveSources(
      nodeFiles,
      paths.map((path) => join(folder, path)),
      override,
    );
    const place = (span) =>
      span ? `${relative(folder, span.source.path)}:${span.source.position(span.start).line}: ` : '';
    return {
      sources,
      files: sources.map(({ path }) => relative(folder, path)),
      errors: diagnostics.map(({ span, message, notes = [] }) =>
        [place(span) + message, ...notes].join(' ').replaceAll(`${folder}/`, ''),
      ),
    };
  }

  test('a .cfg may nest, repeat, come from Windows, and name paths with spaces', () => {
    const folder = folderWith({
      'sources.cfg':
        '% a remark\r\n  lib\\LIB.CFG ignored\r\n\r\nlib/nat.elf\rsources.cfg\nmy proofs/a b.elf also ignored\nlink.elf',
      'lib/LIB.CFG': 'nat.elf\n../sources.cfg',
      'lib/nat.elf': '',
      'my proofs/a b.elf': '',
    });
    symlinkSync('lib/nat.elf', join(folder, 'link.elf'));
    expect(resolveIn(folder, ['.', 'lib/nat.elf'])).toMatchObject({
      files: ['lib/nat.elf', 'my proofs/a b.elf'],
      errors: [],
    });
  });

  test('each unreadable file is reported with its cause and its .cfg line', () => {
    const folder = folderWith({
      'all.cfg': 'Nat.elf\n\ntool.elf\nsub',
      'nat.elf': '',
      'tool.elf': '\x7fELF',
      'sub/x.cfg': '',
    });
    expect(resolveIn(folder, ['all.cfg', 'nothing.thm']).errors).toEqual([
      'all.cfg:1: cannot read Nat.elf: there is no such file Did you mean nat.elf?',
      'all.cfg:3: cannot read tool.elf: it is a compiled program (the binary format ELF), not Twelf source text',
      'all.cfg:4: the folder sub has no sources.cfg Name one of its .cfg files: x.cfg.',
      'cannot read nothing.thm: there is no such file',
    ]);
  });

  test('a file past the size limit is not read', () => {
    const folder = folderWith({ 'big.elf': '' });
    truncateSync(join(folder, 'big.elf'), FILE_SIZE_LIMIT + 1);
    expect(resolveIn(folder, ['big.elf']).errors).toEqual([
      'cannot read big.elf: it is larger than the limit of 256 MiB',
    ]);
  });

  test('unsaved text takes the place of a file', () => {
    const folder = folderWith({ 'sources.cfg': 'a.elf\nb.elf', 'a.elf': 'saved a', 'b.elf': 'saved b' });
    const { sources } = resolveIn(folder, ['.'], (path) => (path === join(folder, 'b.elf') ? 'edited' : undefined));
    expect(sources.map(({ text }) => text)).toEqual(['saved a', 'edited']);
  });
});
