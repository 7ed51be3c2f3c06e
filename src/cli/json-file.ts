import fs from 'node:fs';
import { DeckwiseError, messageOf } from '../core/plumbing/errors';

const MAX_JSON_BYTES = 256 * 1024 * 1024;

function decode(bytes: Buffer): string {
  // Windows tools save JSON as UTF-16 or with a byte-order mark, which the decoder drops.
  const isLittle = bytes[0] === 0xff || bytes[1] === 0;
  const isBig = bytes[0] === 0xfe || bytes[0] === 0;
  return new TextDecoder(isBig ? 'utf-16be' : isLittle ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Reads a JSON file and passes it to `parse`. Any refusal names the file. */
export function readJsonFile<T>(file: string, parse: (value: unknown) => T): T {
  try {
    if (fs.statSync(file).size > MAX_JSON_BYTES)
      throw new DeckwiseError('LIMIT_EXCEEDED', 'is over the limit of 256 MB');
    return parse(JSON.parse(decode(fs.readFileSync(file))));
  } catch (error) {
    if (error instanceof DeckwiseError) throw new DeckwiseError(error.code, `${file}: ${error.message}`, error.field);
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    const cause =
      error instanceof SyntaxError
        ? `is not JSON: ${error.message}`
        : missing
          ? 'there is no such file'
          : messageOf(error);
    throw new DeckwiseError('BAD_INPUT', `${file}: ${cause}`);
  }
}
