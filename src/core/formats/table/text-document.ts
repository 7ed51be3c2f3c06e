import Papa from 'papaparse';
import { checkRowLimits, type Document, type Row } from './document';
import { decode } from './encoding';
import { fileError } from './file-error';
import { MAX_COLUMNS, MAX_HEADER_ROW, MAX_ROWS } from './limits';

const HEAD_BYTES = 64 * 1024;
const DELIMITER_SAMPLE_CHARACTERS = 12_000;
const MAX_LINE_CHARACTERS = 1_000_000;
/** In order of preference on a tie: a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', ';', '|', ','];
const QUOTED_CELL = /(?<=^|[\n\t;|,])"(?:[^"]|"")*"(?=$|[\n\t;|,])/g;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;

export class TextDocument implements Document {
  readonly sheet = null;
  private knownDelimiter?: string;
  private knownFirstRows?: WeakRef<Row[]>;

  constructor(
    readonly name: string,
    private readonly bytes: Buffer,
    private readonly encoding: string,
  ) {}

  get text(): string {
    return decode(this.bytes, this.encoding);
  }

  get head(): string {
    return decode(this.bytes.subarray(0, HEAD_BYTES), this.encoding);
  }

  get delimiter(): string {
    return (this.knownDelimiter ??= detectDelimiter(this.head));
  }

  get firstRows(): Row[] {
    const known = this.knownFirstRows?.deref();
    if (known) return known;
    const rows: Row[] = [];
    parse(this.head, this.delimiter, (row) => rows.push(row) < MAX_HEADER_ROW);
    this.knownFirstRows = new WeakRef(rows);
    return rows;
  }

  eachRow(visit: (row: Row) => void): void {
    const { text, name: file } = this;
    checkLines(file, text);
    parse(text, this.delimiter, (row, brokenQuotes) => {
      if (brokenQuotes) {
        throw fileError(
          { file, row: row.number },
          'a double quote opens a cell that runs on into the next rows; close it',
        );
      }
      checkRowLimits(file, row);
      visit(row);
      return true;
    });
  }
}

/** Refuses before the parser builds millions of cells. */
function checkLines(file: string, text: string): void {
  for (let start = 0, row = 1; start < text.length; row++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    if (end - start > MAX_LINE_CHARACTERS) {
      throw fileError({ file, row }, `a line may have at most ${MAX_LINE_CHARACTERS} characters`, 'LIMIT_EXCEEDED');
    }
    if (row > MAX_ROWS)
      throw fileError({ file }, `a file may have at most ${MAX_ROWS} rows; split it`, 'LIMIT_EXCEEDED');
    start = end;
  }
}

/** Visits rows until `visit` returns false. */
function parse(text: string, delimiter: string, visit: (row: Row, brokenQuotes: boolean) => boolean): void {
  const body = text.replace(SEPARATOR_LINE, '\n');
  const ended = body.endsWith('\n');
  let number = 0;
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    step: ({ data: cells, errors, meta }, parser) => {
      number++;
      const brokenQuotes = errors.length > 0 && cells.some((cell) => cell.trimEnd().includes('\n'));
      let filled = 0;
      for (let index = 0; index < cells.length; index++) {
        const cell = cells[index].trim();
        // The parser sees no quotes after a space, as in `a, "b"`.
        const padded = cell.length > 1 && cell[0] === '"' && cells[index][0] === ' ' && cell.endsWith('"');
        cells[index] = padded ? cell.slice(1, -1).trim() : cell;
        if (cells[index]) filled = index + 1;
      }
      if (filled === 0) return;
      // Excel pads rows with empty cells out to the last column that was ever formatted.
      if (cells.length > MAX_COLUMNS) cells.length = Math.max(filled, MAX_COLUMNS);
      const open = errors.some(({ code }) => code === 'MissingQuotes');
      const last = open || (!ended && meta.cursor >= body.length);
      const row: Row = last ? { number, cells, unended: open ? 'open' : 'closed' } : { number, cells };
      if (!visit(row, brokenQuotes)) parser.abort();
    },
  });
}

/** The right delimiter leaves the most cells that are whole: numbers, or text free of the other delimiters. */
function detectDelimiter(head: string): string {
  const declared = SEPARATOR_LINE.exec(head)?.[1];
  if (declared) return declared;
  // What is in quotes says nothing about the delimiter.
  const sample = head.replace(QUOTED_CELL, 'x').slice(0, DELIMITER_SAMPLE_CHARACTERS);
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  if (present.length < 2) return present[0] ?? ',';
  const worth = (cell: string): number => {
    if (/^[^\p{L}\t;|",]*\d,\d[^\p{L}\t;|",]*$/u.test(cell)) return 1;
    if (/[\t;|",]/.test(cell)) return 0;
    // A space after the delimiter suggests a sentence.
    return cell === '' || /^ \p{L}/u.test(cell) ? 0.1 : 1;
  };
  const scores = present.map((delimiter) =>
    Papa.parse<string[]>(sample, { delimiter, newline: '\n' })
      .data.filter((cells) => cells.length > 1)
      .flat()
      .reduce((score, cell) => score + worth(cell), 0),
  );
  return present[scores.indexOf(Math.max(...scores))];
}
