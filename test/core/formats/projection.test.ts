import { changesFrom, projectionFamily, summariseProjection } from '../../../src/core/formats/projection';
import { Report } from '../../../src/core/formats/report';
import { readWith } from './weather-support';

const read = async (inputs, options = {}) => (await readWith(projectionFamily, inputs, options)).result;
const days = (value) => Array(10958).fill(value);
const base = {
  stations: [],
  typicalYear: false,
  daily: {
    firstDate: '1971-01-01',
    minC: days(0),
    maxC: days(10),
    meanC: days(5),
    precipitationMm: days(1),
    snowfallCm: days(null),
  },
};
const changes = async (inputs, options = {}) => changesFrom(await read(inputs), base, options, new Report());
const twelve = (value) => Array(12).fill(value);

const chart = (valueIn) =>
  ['DateTime,Modeled Historical,RCP 4.5 Median,RCP 8.5 Median']
    .concat(
      Array.from({ length: 151 }, (_, i) => 1950 + i).map((year) =>
        year < 2006 ? `${year}-01-01,${valueIn(year)},,` : `${year}-01-01,,${valueIn(1950)},${valueIn(year)}`,
      ),
    )
    .join('\n');
const temperature = chart((year) => (year > 2040 ? 9 : 6));
const precipitation = chart((year) => (year > 2040 ? 880 : 800));

test("temperature and precipitation files merge into changes from the base record's years", async () => {
  const { pathway, changes: made } = await changes([precipitation, temperature], { pathway: 'rcp85' });
  expect([pathway, made.baseline]).toEqual(['RCP8.5', { fromYear: 1971, toYear: 2000 }]);
  expect(made.periods.at(-2)).toEqual({
    fromYear: 2041,
    toYear: 2070,
    temperatureChangeC: twelve(3),
    precipitationRatio: twelve(1.1),
  });
});

test('a dry run needs no pathway, and an import lists them', async () => {
  expect(
    summariseProjection(await read(temperature)).pathways.map(({ periods }) => periods[3].meanTemperatureC),
  ).toEqual([6, 9]);
  await expect(changes(temperature)).rejects.toThrow(/--pathway.*RCP4.5, RCP8.5/);
  await expect(changes(precipitation, { pathway: 'RCP4.5' })).rejects.toThrow(/no mean temperature/);
  await expect(read([temperature, chart(() => 7)])).rejects.toThrow(/a.csv and b.csv give different temperature/);
});

test('values that could be either variable need the option', async () => {
  const dry = chart(() => 60);
  await expect(read(dry)).rejects.toThrow(/--variable/);
  const [{ periods }] = summariseProjection(await read(dry, { variable: 'precipitation' })).pathways;
  expect(periods[0].annualPrecipitationMm).toBe(60);
  await expect(read('time,ssp245_frost_days_p50\n2000-01-01,120')).rejects.toThrow(/no column holds/);
});

test('typed changes by season, in °F and per cent', async () => {
  const rows = ['Winter,9,20', 'Spring,0,0', 'Summer,1.8,-10', 'Fall,0,0'].map(
    (row) => `ssp245,1961-1990,2041-2070,${row}`,
  );
  const header = 'Scenario,Baseline,Period,Season,ΔT (°F),Precipitation change (%)';
  const { pathway, changes: made } = await changes([header, ...rows].join('\n'));
  expect([pathway, made.baseline.fromYear]).toEqual(['SSP2-4.5', 1961]);
  expect(made.periods[0].temperatureChangeC).toEqual([5, 5, 0, 0, 0, 1, 1, 1, 0, 0, 0, 5]);
  expect(made.periods[0].precipitationRatio.slice(1, 6)).toEqual([1.2, 1, 1, 1, 0.9]);
  await expect(read([header, ...rows.slice(1)].join('\n'))).rejects.toThrow(/no change for month 1, 2, 12/);
  await expect(read('From,To,Warming,Precipitation change\n2041,2070,2,1.1')).rejects.toThrow(
    /per cent, a fraction or a ratio/,
  );
});
