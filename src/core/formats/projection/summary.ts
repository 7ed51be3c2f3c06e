import type { YearSpan } from '../../weather/climate';
import { mean } from '../../weather/weather-days';
import { rounded } from '../weather/readings';
import { overlap, periodMeans, spanOf, yearsIn, type ModelledProjection, type Projection } from './projection';

/** The periods that ClimateData.ca reports. */
const USUAL_PERIODS = [1971, 2011, 2041, 2071].map((fromYear) => ({ fromYear, toYear: fromYear + 29 }));

/** Modelled values have the first two figures, and typed changes the last two, as means over the months. */
export interface PeriodSummary extends YearSpan {
  readonly meanTemperatureC?: number | null;
  readonly annualPrecipitationMm?: number | null;
  readonly temperatureChangeC?: number;
  readonly precipitationRatio?: number;
}

export interface ProjectionSummary extends Pick<ModelledProjection, 'position' | 'region'> {
  readonly form: Projection['form'];
  readonly pathways: readonly {
    readonly pathway: string | null;
    readonly firstYear: number;
    readonly lastYear: number;
    readonly periods: readonly PeriodSummary[];
  }[];
}

/** What a projection holds, for every pathway and with no base record. */
export function summariseProjection(projection: Projection): ProjectionSummary {
  if (projection.form === 'typed') {
    const pathways = [...projection.pathways].map(([name, { periods }]) => ({
      pathway: name || null,
      firstYear: Math.min(...periods.map(({ fromYear }) => fromYear)),
      lastYear: Math.max(...periods.map(({ toYear }) => toYear)),
      periods: periods.map((period) => ({
        ...period,
        temperatureChangeC: rounded(mean(period.temperatureChangeC)),
        precipitationRatio: rounded(mean(period.precipitationRatio)),
      })),
    }));
    return { form: 'typed', position: null, region: null, pathways };
  }
  const pathways = [...projection.pathways].map(([pathway, series]) => {
    const span = spanOf(...Object.values(series));
    const usual = USUAL_PERIODS.map((period) => overlap(period, span)).filter(yearsIn);
    const periods = (usual.length ? usual : [span]).map((period) => ({ ...period, ...periodMeans(series, period) }));
    return { pathway, firstYear: span.fromYear, lastYear: span.toYear, periods };
  });
  return { ...projection, pathways };
}
