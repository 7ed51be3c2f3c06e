import { nameSchema, quote } from '../../plumbing/validation';
import type { Station } from '../../weather/weather';
import type { ReadContext } from '../family';
import { fileError, readNumber, readTable, type Column, type Table, type TableRow } from '../table';
import type { WeatherLayout } from './layout';
import { readQuantities } from './quantities';
import { rounded, type Readings } from './readings';
import type { StationChoice } from './stations';
import { momentOf, stepOf, timesOf, type Moment } from './times';

export const OTHER_STATION = 'The row is from a station that was not chosen.';

/** A position off the globe, such as one in metres, is left out. */
export function stationFrom(
  file: string,
  id: string | null,
  name: string | null,
  position: (string | null)[],
): Station {
  const label = (text: string | null): string | null => {
    if (text === null) return null;
    const parsed = nameSchema.safeParse(text.replace(/\s+/g, ' '));
    // A copy, because a slice would keep its whole file in memory.
    if (parsed.success) return Buffer.from(parsed.data).toString();
    throw fileError({ file }, `the station ${quote(text)} ${parsed.error.issues[0].message}`);
  };
  const [north, east] = position.map((text) => readNumber(text ?? '') ?? NaN);
  const isOnGlobe = Math.abs(north) <= 90 && Math.abs(east) <= 360;
  const longitude = east - 360 * Math.round(east / 360);
  return {
    id: label(id),
    name: label(name),
    latitude: isOnGlobe ? rounded(north) : null,
    longitude: isOnGlobe ? rounded(longitude) : null,
  };
}

/** The rows of each station. It is named in columns or, in Environment Canada's old layout, in notes above them. */
function rowsByStation(table: Table, { header, columns }: WeatherLayout): Map<Station, TableRow[]> {
  const noted = {
    id: header.note('Climate Identifier', 'Climate ID', 'ID climatologique', 'Identification Climat', 'Station ID'),
    name: header.note('Station Name', 'Nom de la Station', 'Station'),
    position: [header.note('Latitude'), header.note('Longitude')],
  };
  const groups = new Map<string, TableRow[]>();
  // A row with no date, such as a total, names no station.
  const isDated = (row: TableRow) => /\d/.test(table.text(row, columns.date ?? columns.year) ?? '');
  const keyOf = (row: TableRow) =>
    isDated(row) ? table.text(row, columns.stationId ?? columns.stationName)?.toUpperCase() : undefined;
  const firstNamed = table.rows.find(keyOf);
  let key = (firstNamed && keyOf(firstNamed)) ?? '';
  for (const row of table.rows) {
    // A name written once holds for the rows below it.
    key = keyOf(row) ?? key;
    const rows = groups.get(key) ?? [];
    groups.set(key, rows);
    rows.push(row);
  }
  const stationOf = (rows: TableRow[]): Station => {
    const first = (column: Column | undefined, isUsable: (text: string) => boolean = Boolean) => {
      const row = column && rows.find((row) => isUsable(table.text(row, column) ?? '') && isDated(row));
      return row ? table.text(row, column) : null;
    };
    const position = [columns.latitude, columns.longitude].map(
      (column, axis) => first(column, (text) => readNumber(text) !== null) ?? noted.position[axis],
    );
    return stationFrom(
      table.file,
      first(columns.stationId) ?? noted.id,
      first(columns.stationName) ?? noted.name,
      position,
    );
  };
  return new Map([...groups.values()].map((rows) => [stationOf(rows), rows]));
}

function readStation(
  table: Table,
  all: TableRow[],
  station: Station,
  layout: WeatherLayout,
  context: ReadContext,
): Readings {
  const { report, options } = context;
  const { file } = table;
  const { columns } = layout;
  const rows: TableRow[] = [];
  const moments: Moment[] = [];
  for (const row of all) {
    const isTotal = /^(totals?|sum|somme|averages?|mean|moyenne)\b/i.test(
      table.text(row, columns.date ?? columns.year) ?? '',
    );
    const moment = isTotal ? null : momentOf(table, row, columns);
    if (moment) {
      rows.push(row);
      moments.push(moment);
    } else report.skip(isTotal ? 'The row is a total or a mean.' : 'The row has no date.', { file, row: row.number });
  }
  const step = stepOf(moments, columns);
  const times = timesOf(moments, step, file, report);
  if (step === 'hourly' && [columns.date, columns.time].some((column) => column?.stem.includes('utc'))) {
    report.warn('Times are in UTC, and are kept as if they were local standard time.', { file });
  }
  const months = moments.map(({ month }) => month);
  const { values, meanIsMidpoint } = readQuantities(layout, step, months, options.units, { table, rows, report });
  const series = Object.values(values);
  rows.forEach((row, at) => {
    if (series.every((column) => column[at] === null)) report.skip('The row has no values.', { file, row: row.number });
  });
  return {
    file,
    station,
    step,
    typicalYear: false,
    meanIsMidpoint,
    rows: rows.map((row) => row.number),
    times,
    values,
  };
}

/** Every layout with a header: they differ in their column names and in how their units are known. */
export function readWeatherTable(layout: WeatherLayout, choice: StationChoice, context: ReadContext): Readings[] {
  const table = readTable(layout.header, context, { columns: Object.values(layout.columns) });
  const read = new Set(Object.values<Column | undefined>(layout.columns).map((column) => column?.index));
  // An agency's other columns are known to be of no use; a person's may be a value under a name that is not known.
  for (const { index, name } of layout.publisher ? [] : layout.header.columns) {
    if (name && !read.has(index)) context.report.skip(`The column ${quote(name)} is not read.`, { file: table.file });
  }
  const groups = rowsByStation(table, layout);
  const chosen = new Set(choice.among([...groups.keys()], table.file));
  return [...groups].flatMap(([station, rows]) => {
    if (chosen.has(station)) return [readStation(table, rows, station, layout, context)];
    for (const row of rows) context.report.skip(OTHER_STATION, { file: table.file, row: row.number });
    return [];
  });
}
