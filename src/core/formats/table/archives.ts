import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { DeckwiseError, messageOf } from '../../plumbing/errors';
import { fileError } from './file-error';
import { MAX_IMPORT_BYTES, MAX_IMPORT_FILES } from './limits';

/** What is left of one import's limits. */
export class Allowance {
  bytes = MAX_IMPORT_BYTES;
  private files = MAX_IMPORT_FILES;

  spendBytes(file: string, bytes: number): void {
    this.bytes -= bytes;
    if (this.bytes < 0) throw tooLarge(file);
  }

  spendFiles(file: string, files: number): void {
    this.files -= files;
    if (this.files < 0) throw tooMany(file);
  }
}

const tooLarge = (file: string) =>
  fileError(
    { file },
    `an import may hold at most ${MAX_IMPORT_BYTES / 2 ** 20} MB, unpacked; split it`,
    'LIMIT_EXCEEDED',
  );
const tooMany = (file: string) =>
  fileError({ file }, `an import may hold at most ${MAX_IMPORT_FILES} files; split it`, 'LIMIT_EXCEEDED');

/** What operating systems and editors leave in folders. */
export function isClutter(path: string): boolean {
  return path.split(/[/\\]/).some((part) => /^(__MACOSX$|\.[^.]|~\$|Thumbs\.db$|desktop\.ini$)/i.test(part));
}

export async function gunzip(file: string, bytes: Buffer, allowance: Allowance): Promise<Buffer> {
  const unpacked = await promisify(zlib.gunzip)(bytes, { maxOutputLength: allowance.bytes + 1 }).catch((error) => {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw fileError({ file }, `the gzip file is damaged or cut short (${messageOf(error)})`);
  });
  allowance.spendBytes(file, unpacked.length);
  return unpacked;
}

/** Members by path. Declared sizes are charged before unpacking, and yauzl stops a member that outgrows its own. */
export async function unzip(file: string, bytes: Buffer, allowance: Allowance): Promise<[string, Buffer][]> {
  const { default: yauzl } = await import('yauzl');
  try {
    const zip = await new Promise<ZipFile>((resolve, reject) =>
      yauzl.fromBuffer(bytes, { lazyEntries: true }, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    // Folders and clutter are entries too.
    if (zip.entryCount > 4 * MAX_IMPORT_FILES) throw tooMany(file);
    const entries = (await listEntries(zip)).filter(({ fileName }) => !fileName.endsWith('/') && !isClutter(fileName));
    if (entries.length > MAX_IMPORT_FILES) throw tooMany(file);
    for (const entry of entries) allowance.spendBytes(file, entry.uncompressedSize);
    const members: [string, Buffer][] = [];
    for (const entry of entries) {
      if (entry.isEncrypted()) throw fileError({ file }, 'the zip has a password; unpack it first');
      const content = await new Promise<Buffer>((resolve, reject) =>
        zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(buffer(stream)))),
      );
      if (zlib.crc32(content) !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
      members.push([entry.fileName, content]);
    }
    return members;
  } catch (error) {
    if (error instanceof DeckwiseError) throw error;
    throw fileError({ file }, `the zip or workbook is damaged or cut short (${messageOf(error)})`);
  }
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}
