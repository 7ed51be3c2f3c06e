// How far the state curves from generated weather lie from those of the real Montreal record of 1959 to 2008.
import path from 'node:path';
import montreal from '../seeds/normals/montreal.json';
import { clipRecord, deriveDeterioration } from '../src/core/deterioration';
import { generateWeather } from '../src/core/deterioration/weather-generator';
import { Random } from '../src/core/plumbing/random';
import { climateNormalsSchema, type ClimateNormals } from '../src/core/weather/climate-normals';
import type { DailyWeather, Series, WeatherRecord } from '../src/core/weather/weather';
import { dayNumber } from '../src/core/weather/weather-calendar';
import { mean } from '../src/core/weather/weather-days';
import { readRecord } from '../test/core/deterioration/records';
import { figure, median, printTable, printTargets } from './report';
import { sampleFolder } from './support/product';

const { firstYear, years, seed: SHIPPED_SEED } = montreal.generation;
const COVERS_MM = [25, 50, 70];
const WARMINGS_C = [0, 2, 2.4];
const SEEDS = Array.from({ length: 10 }, (_, at) => at + 1);

/** The same winters in another order. Years run from July, and the record's two half winters make one. */
function reshuffled(record: WeatherRecord, seed: number): WeatherRecord {
  const random = new Random(seed);
  const july = (at: number) => dayNumber(firstYear + at, 7, 1) - dayNumber(firstYear, 1, 1);
  const order = Array.from({ length: years }, (_, at) => ({ at, key: random.fraction() })).sort(
    (a, b) => a.key - b.key,
  );
  const shuffle = (series: Series) => {
    const ring = [...series, ...series.slice(0, july(0))];
    const days = order.flatMap(({ at }) => ring.slice(july(at), july(at + 1)));
    return [...days.slice(-july(0)), ...days.slice(0, -july(0))];
  };
  const { firstDate, ...series } = record.daily!;
  const shuffled = Object.fromEntries(Object.entries(series).map(([name, values]) => [name, shuffle(values)]));
  return { ...record, daily: { firstDate, ...shuffled } as DailyWeather };
}

/** For each cover, every state's share in every year. */
function derive(record: WeatherRecord, warmingC = 0) {
  const alternatives = COVERS_MM.map((coverMm) => ({ coverMm }));
  const result = deriveDeterioration({ record }, { kt: 1.64, coverMm: 70, alternatives, warmingC, years });
  return { curves: result.alternatives.map(({ states }) => states.flat()), salt: result.salt! };
}

type Derived = ReturnType<typeof derive>;

const distances = (curves: number[][], others: number[][]) =>
  curves.map((shares, cover) => Math.max(...shares.map((share, at) => Math.abs(share - others[cover][at]))));
const meanCurves = (runs: Derived[]) =>
  runs[0].curves.map((shares, cover) => shares.map((_, at) => mean(runs.map(({ curves }) => curves[cover][at]))));
const shown = (values: number[]) => values.map((value) => figure(value, 3));

export async function run(): Promise<void> {
  const samples = sampleFolder();
  if (!samples) return;
  const record = clipRecord(await readRecord(path.join(samples, 'eccc-daily/montreal-trudeau')), firstYear, years);
  const normals = climateNormalsSchema.parse(montreal.normals);
  const published = {
    months: normals.months.map(({ meanMinC, meanMaxC, precipitationMm, wetDays }) => {
      return { meanMinC, meanMaxC, precipitationMm, wetDays };
    }),
  };
  const generated = (from: ClimateNormals, seed: number) => generateWeather(from, { firstYear, years, seed });
  const covers = COVERS_MM.map((coverMm) => `${coverMm} mm`);

  const real = WARMINGS_C.map((warmingC) => derive(record, warmingC));
  const shipped = WARMINGS_C.map((warmingC, at) => {
    const { curves } = derive(generated(normals, SHIPPED_SEED), warmingC);
    return {
      gaps: distances(curves, real[at].curves),
      spalled: [real[at].curves, curves].map((all) => all[2].at(-1)!),
    };
  });
  printTable(
    `Seed ${SHIPPED_SEED} against the real record: worst difference in any state and year`,
    ['Warming, °C', ...covers, '70 mm spalled at the end: real', 'generated'],
    shipped.map(({ gaps, spalled }, at) => [WARMINGS_C[at], ...shown([...gaps, ...spalled])]),
  );

  const families = Object.entries({
    'all statistics': (seed: number) => generated(normals, seed),
    'published normals only': (seed: number) => generated(published, seed),
    'real winters reshuffled': (seed: number) => reshuffled(record, seed),
  }).map(([name, make]) => ({ name, runs: SEEDS.map((seed) => derive(make(seed))) }));
  printTable(
    `Seeds 1 to ${SEEDS.length} against the real record, no warming: median (least to greatest)`,
    ['Weather', ...covers, 'Freezing days', 'Passes'],
    families.map(({ name, runs }) => [
      name,
      ...COVERS_MM.map((_, cover) => {
        const gaps = runs.map(({ curves }) => distances(curves, real[0].curves)[cover]);
        return `${figure(median(gaps), 3)} (${shown([Math.min(...gaps), Math.max(...gaps)]).join(' to ')})`;
      }),
      figure(mean(runs.map(({ salt }) => salt.freezingDays)), 1),
      figure(mean(runs.map(({ salt }) => salt.recordPasses)), 1),
    ]),
  );
  printTable(
    'Bias, with the order of winters averaged out: mean curves against those of the reshuffled record',
    ['Weather', ...covers],
    families
      .slice(0, 2)
      .map(({ name, runs }) => [name, ...shown(distances(meanCurves(runs), meanCurves(families[2].runs)))]),
  );
  const worst = Math.max(...shipped.flatMap(({ gaps }) => gaps));
  printTargets([{ name: `Seed ${SHIPPED_SEED}, worst difference`, measured: worst, atMost: 0.05, decimals: 3 }]);
}
