import fs from 'node:fs';
import path from 'node:path';

export function syncDescriptor(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Windows, and some network file systems, cannot sync a folder.
    const unsupported = ['EPERM', 'EINVAL', 'EBADF'].includes((error as NodeJS.ErrnoException).code ?? '');
    if (!unsupported || !fs.fstatSync(descriptor).isDirectory()) throw error;
  }
}

/** Puts a file's content, or a folder's list of names, on the disk. */
export function syncPath(target: string): void {
  const descriptor = fs.openSync(target, fs.statSync(target).isDirectory() ? 'r' : 'r+');
  try {
    syncDescriptor(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function syncTree(folder: string): void {
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) syncPath(path.join(folder, name));
  syncPath(folder);
}
