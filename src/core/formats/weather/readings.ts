import type { Series, Station, WeatherQuantity } from '../../weather/weather';

export type Step = 'daily' | 'hourly';

/** One station's values from one file, in the record's units. The arrays run in step with each other. */
export interface Readings {
  readonly file: string;
  readonly station: Station;
  readonly step: Step;
  readonly typicalYear: boolean;
  /** The file has no mean of its own, so that a day's mean is midway between its extremes. */
  readonly meanIsMidpoint: boolean;
  readonly rows: readonly number[];
  /** Day or hour numbers. */
  readonly times: readonly number[];
  readonly values: Partial<Record<WeatherQuantity, Series>>;
}

export const QUANTITY_NAMES: Record<WeatherQuantity, string> = {
  minC: 'minimum temperature (°C)',
  maxC: 'maximum temperature (°C)',
  meanC: 'mean temperature (°C)',
  temperatureC: 'temperature (°C)',
  precipitationMm: 'precipitation (mm)',
  snowfallCm: 'snowfall (cm)',
  relativeHumidity: 'relative humidity',
};

/** Five decimals keep a converted value short and exact enough. Adding 0 turns -0 into 0. */
export const rounded = (value: number): number => Math.round(value * 1e5) / 1e5 + 0;
