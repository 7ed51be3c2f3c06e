import { mean } from '../weather/weather-days';
import { HOURS_PER_YEAR } from './calendar';
import { hourlyWeather, type WeatherYear } from './hourly-weather';
import type { DeteriorationInputs, Exposure } from './inputs';
import type { RecordYears } from './record-years';
import type { SaltUse } from './result';

const SALTING_BELOW_C = 0.8;
const FROST_HUMIDITY = 0.95;
const HOURS_BETWEEN_PASSES = 8;
const FILM_MM = 2;
const SATURATED_KG_L = 0.36;
/** kg/m³ of chloride in a solution of 1 kg NaCl a litre. */
export const CHLORIDE_PER_BRINE = 606.6;

/** What the top of the concrete meets in each hour of one year. */
export interface SurfaceYear {
  readonly temperatureC: Float64Array;
  /** 1 while wet. */
  readonly humidity: Float64Array;
  readonly chlorideKgM3: Float64Array;
  readonly wet: Uint8Array;
  readonly passes: number;
}

export type SaltingProtocol = Pick<SaltUse, 'freezingDays' | 'budget' | 'dose' | 'recordPasses'>;

/** Salts one year after another; the film and the time since the last pass carry over. */
export function salter(doseGM2: number, exposure: Exposure): (weather: WeatherYear) => SurfaceYear {
  const carried = { film: 0, sincePass: HOURS_BETWEEN_PASSES, earlierMm: 0 };
  return ({ temperatureC, relativeHumidity, precipitationMm }) => {
    const humidity = relativeHumidity.slice();
    const chlorideKgM3 = new Float64Array(HOURS_PER_YEAR);
    const wet = new Uint8Array(HOURS_PER_YEAR);
    let { film, sincePass, earlierMm } = carried;
    let passes = 0;
    for (let hour = 0; hour < wet.length; hour++, sincePass++) {
      const mm = precipitationMm[hour];
      const isIcy = temperatureC[hour] < SALTING_BELOW_C && (mm > 0 || relativeHumidity[hour] >= FROST_HUMIDITY);
      if (isIcy && sincePass >= HOURS_BETWEEN_PASSES) {
        sincePass = 0;
        passes++;
        // The rule for a dry pass takes no account of the dose, so a dose of nothing needs its own.
        if (mm === 0) film = doseGM2 > 0 ? SATURATED_KG_L : 0;
        else if (earlierMm === 0) film = doseGM2 / (1000 * mm);
        else film = (1000 * FILM_MM * film + doseGM2) / (1000 * (FILM_MM + mm));
        film = Math.min(film, SATURATED_KG_L);
      } else {
        film *= FILM_MM / (FILM_MM + mm);
      }
      chlorideKgM3[hour] = CHLORIDE_PER_BRINE * film;
      if (mm > 0 && (exposure === 'DIRECT' || (exposure === 'SPLASH' && earlierMm > 0))) wet[hour] = humidity[hour] = 1;
      earlierMm = mm;
    }
    Object.assign(carried, { film, sincePass, earlierMm });
    return { temperatureC, humidity, chlorideKgM3, wet, passes };
  };
}

/** The dose that spends the budget in a mean year of the record. It stays the same under every scenario. */
export function saltingProtocol(
  { years }: RecordYears,
  { saltBudget, saltDose }: Pick<DeteriorationInputs, 'saltBudget' | 'saltDose'>,
): SaltingProtocol {
  const salt = salter(0, 'MIST');
  const recordPasses = mean(years.map((year) => salt(hourlyWeather(year)).passes));
  const freezingDays = mean(years.map(({ maxC }) => maxC.filter((value) => value <= 0).length));
  if (saltDose !== undefined) return { freezingDays, recordPasses, dose: saltDose, budget: saltDose * recordPasses };
  const budget = saltBudget ?? 20.835 * freezingDays + 211.31;
  return { freezingDays, recordPasses, budget, dose: recordPasses > 0 ? budget / recordPasses : 0 };
}
