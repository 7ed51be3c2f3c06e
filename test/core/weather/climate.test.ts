import { parseInput } from '../../../src/core/plumbing/validation';
import { changeIn, climateChangesSchema, climateScenarioSchema } from '../../../src/core/weather/climate';
import { climateYears, futureYear } from '../../../src/core/weather/climate-years';

const baseline = { fromYear: 1971, toYear: 2001 };
const period = (fromYear, temperatureChangeC, precipitationRatio?) => ({
  fromYear,
  toYear: fromYear + 20,
  temperatureChangeC,
  precipitationRatio,
});
const changesOf = (...periods) => parseInput(climateChangesSchema, { baseline, periods });
const warming = (changes, years) => years.map((year) => changeIn(changes, year, 1).temperatureChangeC);

function recordOf(length) {
  const days = (value) => Array(length).fill(value);
  const daily = {
    firstDate: '2001-01-01',
    minC: days(-1),
    maxC: days(5),
    meanC: days(2),
    precipitationMm: days(1),
    snowfallCm: days(null),
  };
  return { stations: [], typicalYear: false, daily };
}

test('changes run between middle years, and a single period is constant', () => {
  expect(warming(changesOf(period(2056, 4), period(2016, 2)), [1950, 1986, 2006, 2026, 2046, 2200])).toEqual([
    0, 0, 1, 2, 3, 4,
  ]);
  expect(warming(changesOf(period(2011, 2)), [2001, 2006, 2011, 2200])).toEqual([0, 1, 2, 2]);
});

test('the schemas refuse what has no meaning', () => {
  expect(() => changesOf(period(1960, 1))).toThrow(/after the baseline/);
  expect(() => changesOf(period(2020, [1, 2]))).toThrow(/exactly 12/);
  expect(() => parseInput(climateScenarioSchema, { changes: changesOf(period(2020, 1)) })).toThrow(/base scenario/);
  const record = recordOf(2);
  record.daily.minC[1] = -300;
  expect(() => parseInput(climateScenarioSchema, { record })).toThrow('record.daily.minC[1]');
});

test('a part year has no figures, and projected years repeat the good ones', () => {
  const [whole, part, next] = climateYears(recordOf(365 + 73), changesOf(period(2003, 2, 1.2)));
  expect(whole).toEqual({
    year: 2001,
    meanTemperatureC: 2,
    totalPrecipitationMm: 365,
    winterPrecipitationDays: 151,
    freezeThawDays: 365,
    coverage: 1,
    projected: false,
  });
  expect(part).toMatchObject({ meanTemperatureC: null, totalPrecipitationMm: null, coverage: 0.2 });
  expect(next).toMatchObject({
    year: 2003,
    meanTemperatureC: 4,
    totalPrecipitationMm: 438,
    freezeThawDays: 0,
    projected: true,
  });
});

test('warming that the source years already hold is not added again', () => {
  const good = Array.from({ length: 41 }, (_, index) => 1980 + index);
  const { sourceYear, months } = futureYear(2066, good, changesOf(period(2016, 2), period(2056, 4)));
  expect(sourceYear).toBe(2006);
  expect(months[0].temperatureChangeC).toBeCloseTo(4 - (2 * (2005.5 - 1986)) / 40);
});
