/** Writes a file as an editor would: all that is known about it stays, and a failure leaves it as it was. */
import * as fs from 'node:fs';
import { FileError } from '../files.js';

const DESCRIPTOR = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const ANY_WRITE_PERMISSION = 0o222;

type Content = string | Uint8Array;

/** Writes a new file and renames it to `target`. */
function replace(target: string, content: Content, existing?: fs.Stats): void {
  const beside = `${target}.${process.pid}.tmp`;
  const descriptor = fs.openSync(beside, 'wx', existing && 0o600);
  try {
    try {
      if (existing) fs.fchownSync(descriptor, existing.uid, existing.gid);
      if (existing) fs.fchmodSync(descriptor, existing.mode);
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(beside, target);
  } finally {
    fs.rmSync(beside, { force: true });
  }
}

/** Writes into the file itself. It grows first, so that a full disk is met before any old byte is lost. */
function overwrite(path: string, content: Content, { size }: fs.Stats): void {
  const bytes = Buffer.from(content);
  try {
    fs.appendFileSync(path, bytes.subarray(size));
  } catch (error) {
    fs.truncateSync(path, size);
    throw error;
  }
  fs.writeFileSync(path, bytes, { flag: 'r+', flush: true });
  fs.truncateSync(path, bytes.length);
}

/** Call it on the main thread, where Ctrl-C cannot fall between its steps. */
export function writeFile(path: string, content: Content): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (!existing) return replace(path, content);
  // A pipe or a device cannot be replaced, and a folder must give its own error.
  if (!existing.isFile()) return fs.writeFileSync(path, content);
  const descriptor = DESCRIPTOR.exec(path)?.[1];
  if (descriptor) return fs.writeFileSync(Number(descriptor), content);
  // Neither a rename nor the superuser would be stopped by the file's permissions.
  if ((existing.mode & ANY_WRITE_PERMISSION) === 0) throw new FileError('it is read-only');
  fs.accessSync(path, fs.constants.W_OK);
  if (existing.nlink > 1) return overwrite(path, content, existing);
  try {
    replace(fs.realpathSync(path), content, existing);
  } catch (error) {
    // The owner cannot be given to a new file, the folder is closed, or the file is mounted by itself.
    if (!['EPERM', 'EACCES', 'EBUSY', 'EINVAL'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    overwrite(path, content, existing);
  }
}
