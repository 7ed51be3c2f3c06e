import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { DeckwiseError, messageOf } from '../../core/plumbing/errors';

// A backup is gzipped lines of JSON: a header; for each table a heading and then its rows; and last the SHA-256 of
// all that. A row is an array of PostgreSQL's own text for each value, so no number passes through JavaScript.

export const FORMAT = { format: 'deckwise backup', formatVersion: 1 } as const;
/** Below the longest string that Node can hold. */
const MAX_LINE_BYTES = 500 * 2 ** 20;
const BATCH_BYTES = 2 ** 20;
const NEWLINE = 0x0a;
const ROW_START = 0x5b;

const markSchema = z.object({ format: z.literal(FORMAT.format), formatVersion: z.int() });
const headerSchema = markSchema.extend({
  createdAt: z.iso.datetime(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })).min(1),
  sequences: z.record(
    z.string(),
    z
      .string()
      .regex(/^-?\d+$/)
      .nullable(),
  ),
});
const headingSchema = z.object({ table: z.string(), columns: z.array(z.string()) });
const sectionSchema = z.union([headingSchema, z.object({ sha256: z.string() })]);

export type Header = z.output<typeof headerSchema>;
export type Heading = z.output<typeof headingSchema>;
export type Part = { header: Header } | { heading: Heading; rows: string[] };

/** Adds the line that proves the rest whole. */
export async function* sealed(text: AsyncIterable<string>): AsyncGenerator<string> {
  const hash = createHash('sha256');
  for await (const lines of text) {
    hash.update(lines);
    yield lines;
  }
  yield `${JSON.stringify({ sha256: hash.digest('hex') })}\n`;
}

export const unusable = (file: string, cause: string): DeckwiseError =>
  new DeckwiseError('BAD_INPUT', `${file} is not a whole deckwise backup: ${cause}.`);

/** Each with its line end, a chunk's worth at a time. */
async function* linesOf(file: string): AsyncGenerator<Buffer[]> {
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  try {
    const chunks = pipeline(fs.createReadStream(file), createGunzip({ chunkSize: 2 ** 16 }), () => undefined);
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      const lines: Buffer[] = [];
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start) + 1); start = end) {
        lines.push(Buffer.concat([...pending, chunk.subarray(start, end)]));
        [pending, pendingBytes] = [[], 0];
      }
      pending.push(chunk.subarray(start));
      pendingBytes += chunk.length - start;
      if (pendingBytes > MAX_LINE_BYTES) throw new Error(`a line is over the limit of ${MAX_LINE_BYTES} bytes`);
      yield lines;
    }
  } catch (error) {
    if ('syscall' in (error as Error))
      throw new DeckwiseError('BAD_INPUT', `Cannot read ${file}: ${messageOf(error)}.`);
    throw unusable(file, messageOf(error));
  }
  if (pendingBytes) throw unusable(file, 'its last line is cut short');
}

function parseLine<T>(file: string, line: Buffer, schema: z.ZodType<T>, cause: string): T {
  try {
    return schema.parse(JSON.parse(line.toString()));
  } catch {
    throw unusable(file, cause);
  }
}

function parseHeader(file: string, line: Buffer): Header {
  if (parseLine(file, line, markSchema, 'it does not start like one').formatVersion > FORMAT.formatVersion) {
    throw new DeckwiseError('DATABASE_INCOMPATIBLE', `${file} comes from a newer release; upgrade deckwise.`);
  }
  return parseLine(file, line, headerSchema, 'its header is damaged');
}

/** The header, then each table's rows in one or more batches. Damage may show only at the end, by a throw. */
export async function* readBackup(file: string): AsyncGenerator<Part> {
  const hash = createHash('sha256');
  let stage: 'header' | 'tables' | 'sealed' = 'header';
  let heading: Heading | undefined;
  let rows: string[] = [];
  let bytes = 0;
  for await (const lines of linesOf(file)) {
    for (const line of lines) {
      if (stage === 'sealed') throw unusable(file, 'it goes on after its checksum');
      if (stage === 'header') {
        yield { header: parseHeader(file, line) };
        stage = 'tables';
      } else if (heading && line[0] === ROW_START) {
        rows.push(line.toString());
        if ((bytes += line.length) >= BATCH_BYTES) {
          yield { heading, rows };
          [rows, bytes] = [[], 0];
        }
      } else {
        if (heading) yield { heading, rows };
        [rows, bytes] = [[], 0];
        const section = parseLine(file, line, sectionSchema, 'a line is damaged');
        if ('table' in section) heading = section;
        else if (section.sha256 === hash.copy().digest('hex')) stage = 'sealed';
        else throw unusable(file, 'its content does not match its checksum');
      }
      hash.update(line);
    }
  }
  if (stage !== 'sealed') throw unusable(file, 'it ends before its checksum');
}

export interface Contents {
  readonly header: Header;
  readonly rowCounts: Record<string, number>;
}

/** Reads a backup to its end, and throws unless it is whole. */
export async function checkBackup(file: string): Promise<Contents> {
  let header!: Header;
  const counts = new Map<string, number>();
  for await (const part of readBackup(file)) {
    if ('header' in part) header = part.header;
    else counts.set(part.heading.table, (counts.get(part.heading.table) ?? 0) + part.rows.length);
  }
  return { header, rowCounts: Object.fromEntries(counts) };
}
