import type { WeatherQuantity } from '../../weather/weather';
import type { Column, Header } from '../table';

export type Unit = 'C' | 'F' | 'K' | 'mm' | 'cm' | 'in' | '%';

const UNITS: readonly [Unit, RegExp][] = [
  ['C', /^(c|degc|celsius|centigrade)$/],
  ['F', /^(f|degf|fahrenheit)$/],
  ['K', /^(k|kelvin)$/],
  ['mm', /^(mm|millimet(er|re)s?)$/],
  ['cm', /^(cm|centimet(er|re)s?)$/],
  ['in', /^(in|inch|inches|pouces?)$/],
  ['%', /^(%|pct|percent)$/],
];

/** Lower-case words without accents: `MaxTemp (°C)` is max, temp, c. A degree sign in a wrong code page goes too. */
export function wordsOf(header: string): string[] {
  const spaced = header
    .replace(/Â?[°º˚]|ï»¿|ï¿½/g, ' ')
    .replace(/Ã[\x80-\xbf]/g, (pair) => Buffer.from(pair, 'latin1').toString())
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z0-9]+|%/g) ?? [];
}

const FILLER = /^(deg|degrees?|degres?|daily|hourly|air|observed|obs|of|de|la|du|en|per|2m|lst|hnl|local)$/;

export type WeatherRole =
  | WeatherQuantity
  | 'rainMm'
  | 'date'
  | 'time'
  | 'year'
  | 'month'
  | 'day'
  | 'stationId'
  | 'stationName'
  | 'latitude'
  | 'longitude';

const TEMPERATURE = '(?:t|temp|temperature)';
const either = (kind: string, alone: string) =>
  new RegExp(`^(${TEMPERATURE}(${kind})|(${kind})${TEMPERATURE}|${alone})$`);
const amount = (names: string) => new RegExp(`^(total|tot)?(${names})(total|totale|tot|amount|sum|depth)?$`);

/** Whole names, so that a flag, a dew point or snow on the ground is never taken for a value. Earlier is preferred. */
const ROLES: readonly [WeatherRole, RegExp][] = [
  ['minC', either('min|minimum|minimale|low|lo|lowest', 'min|minimum|low|tn|tmn|tasmin')],
  ['maxC', either('max|maximum|maximale|high|hi|highest', 'max|maximum|high|tx|tmx|tasmax')],
  ['meanC', either('mean|avg|ave|average|moy|moyenne', 'mean|avg|average|tg|tm|tas')],
  ['temperatureC', /^(t|t2m|temp|temperature|drybulb(temp|temperature)?)$/],
  ['precipitationMm', amount('(hauteur)?precip(itations?)?|prcp|prec|pcpn|pcp|ppt|pr|rr|p')],
  ['rainMm', amount('rain|rainfall|pluie')],
  ['snowfallCm', /^(total|new)?(snow|snowfall|neige)(total|totale|tot|sum)?$/],
  ['relativeHumidity', /^(rh|hr|rhum|(rel|relative)?(hum|humidity|humidite)(rel|relative)?)$/],
  ['date', /^(date|datetime|dateheure|dateandtime|timestamp|(observation|record)date|yyyymmdd)$/],
  ['date', /^(date|datetime|dateheure|timestamp)utc$|^utcdate$/],
  ['time', /^(time|hour|heure)(utc)?$/],
  ['year', /^(year|annee|yr|yyyy)$/],
  ['month', /^(month|mois|mo)$/],
  ['day', /^(day|jour|dy)$/],
  ['stationId', /^(climateid|climateidentifier|idclimatologique|identificationclimat)$/],
  ['stationId', /^(station|stn|site)(id|code|number|no)?$/],
  ['stationName', /^(stationname|nomstation|sitename)$/],
  ['stationName', /^(name|nom|location|city)$/],
  ['latitude', /^(latitudey?|lat|y)$/],
  ['longitude', /^(longitudex?|lon|long|lng|x)$/],
];

export interface WeatherColumn extends Column {
  readonly unit: Unit | null;
  /** The header's words, joined, without its unit. */
  readonly stem: string;
  /** Other columns with as good a claim to the role. */
  readonly rivals: string[];
}

export type WeatherColumns = Partial<Record<WeatherRole, WeatherColumn>>;

function splitUnit(header: string): { stem: string; unit: Unit | null } {
  // A date's header may show its format, and an amount's the day that it falls in.
  const bare = header.replace(/[([](?:[ymdaj]{1,4}[-/. ]){2}[ymdaj]{1,4}[)\]]|\/\s*(day|d|hour|hr|h)\b/gi, '');
  const words = wordsOf(bare).filter((word) => !FILLER.test(word));
  const unit = words.length > 1 ? UNITS.find(([, pattern]) => pattern.test(words[words.length - 1]))?.[0] : undefined;
  if (unit) words.pop();
  if (unit && words.length > 1 && words.at(-1) === 'in') words.pop();
  return { stem: words.join(''), unit: unit ?? null };
}

export function weatherColumns(header: Header): WeatherColumns {
  const named = header.columns.map((column) => ({ ...column, ...splitUnit(column.name) }));
  const columns: WeatherColumns = {};
  for (const [role, pattern] of ROLES) {
    const matches = named.filter(({ stem }) => pattern.test(stem));
    if (matches.length === 0) continue;
    // The same quantity in two stated units is no rivalry, and the table checks columns of one name.
    const [first, ...others] = matches;
    const rivals = others.filter(({ unit, key }) => key !== first.key && (!unit || !first.unit || unit === first.unit));
    columns[role] ??= { ...first, rivals: rivals.map(({ name }) => name) };
  }
  // With no date and no year, a column named Time or Day holds the date.
  if (columns.date || columns.year) return columns;
  const { time, day, ...rest } = columns;
  return day ? { ...rest, date: day, time } : { ...rest, date: time };
}
