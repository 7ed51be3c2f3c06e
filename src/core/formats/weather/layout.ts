import { findHeader, type Document, type Header } from '../table';
import { weatherColumns, type WeatherColumns } from './headers';

export interface WeatherLayout {
  readonly name: string;
  readonly publisher: 'eccc' | 'geomet' | 'noaa' | null;
  readonly header: Header;
  readonly columns: WeatherColumns;
}

/** Bare names such as Low, Mean or P are read in a weather table, but do not make one. */
const WEATHER_WORD = /temp|drybulb|prec|prcp|pcp|ppt|rain|pluie|hum|^t/;

function isWeather(header: Header): boolean {
  if (header.columns.length < 2) return false;
  const { date, year, month, day, minC, maxC, meanC, temperatureC, precipitationMm, rainMm } = weatherColumns(header);
  const values = [minC, maxC, meanC, temperatureC, precipitationMm, rainMm];
  const saysWeather = values.some(
    (column) => column && (WEATHER_WORD.test(column.stem) || /[CF]/.test(column.unit ?? '')),
  );
  return Boolean((date ?? (year && month && day)) && (saysWeather || (minC && maxC)));
}

export function weatherLayout(document: Document): WeatherLayout | null {
  const header = findHeader(document, isWeather);
  if (!header) return null;
  const columns = weatherColumns(header);
  const step = columns.minC || columns.maxC || columns.meanC ? 'daily' : 'hourly';
  const layout = (publisher: WeatherLayout['publisher'], name: string) => ({ name, publisher, header, columns });
  if (header.has('LOCAL_DATE') && header.has('CLIMATE_IDENTIFIER', 'STATION_NAME', /flag$/)) {
    return layout('geomet', `MSC GeoMet ${step}`);
  }
  if (header.has('Date/Time', 'Date/Time (LST)', 'Date/Time (UTC)', /^dateheure/)) {
    if (header.has(/flag$|indicateur$/, 'Climate ID', 'Dew Point Temp (C)', 'Heat Deg Days (C)')) {
      return layout('eccc', `Environment Canada ${step}`);
    }
  }
  if (header.has('STATION') && header.has('DATE') && header.has('TMAX', 'TMIN', 'TAVG', 'PRCP')) {
    return layout('noaa', 'NOAA Climate Data Online');
  }
  return layout(null, 'Plain weather table');
}
