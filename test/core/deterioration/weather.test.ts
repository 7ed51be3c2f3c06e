import { clipRecord } from '../../../src/core/deterioration';
import { interpolated } from '../../../src/core/deterioration/gaps';
import { applyChanges, hourlyWeather } from '../../../src/core/deterioration/hourly-weather';
import { recordYears } from '../../../src/core/deterioration/record-years';
import { CHLORIDE_PER_BRINE, salter } from '../../../src/core/deterioration/salting';
import { timelineOf } from '../../../src/core/deterioration/timeline';
import { climateChangesSchema } from '../../../src/core/weather/climate';
import { weatherRecordSchema } from '../../../src/core/weather/weather';
import { sum } from '../../../src/core/weather/weather-days';
import { expectWithin } from './near';
import { madeUpRecord } from './records';

function blank(
  { daily }: ReturnType<typeof madeUpRecord>,
  from: number,
  to: number,
  names = ['minC', 'maxC', 'meanC'],
) {
  for (const name of names) daily[name].fill(null, from, to);
}

function hoursOf2001(precipitationMm: (hour: number) => number | null) {
  const series = (valueAt: (hour: number) => number | null) => Array.from({ length: 8760 }, (_, hour) => valueAt(hour));
  const [temperatureC, relativeHumidity] = [series((hour) => hour % 24), series(() => 0.5)];
  return { firstTime: '2001-01-01 00:00', temperatureC, relativeHumidity, precipitationMm: series(precipitationMm) };
}

describe('whole years from a record', () => {
  test('gaps are bridged by straight lines, and ends held', () => {
    expect(interpolated([null, 1, null, null, 4, null])).toEqual([1, 1, 2, 3, 4, 4]);
    expect(interpolated([null, 1, null, 3, null, null, 6], 1)).toEqual([null, 1, 2, 3, null, null, 6]);
  });

  test('poor years are dropped at the ends and replaced inside; the record is not changed', () => {
    const record = madeUpRecord(2001, 7);
    blank(record, 0, 100);
    blank(record, 740, 840);
    blank(record, 1100, 1200, ['precipitationMm']);
    blank(record, 1500, 1503);
    blank(record, 1600, 1602, ['precipitationMm']);
    const before = JSON.stringify(record);
    expect(recordYears(record, true)).toMatchObject({
      droppedYears: [2001],
      replacedYears: [
        { year: 2003, by: 2002 },
        { year: 2004, by: 2005 },
      ],
      filled: { temperatureDays: 3, precipitationDays: 2 },
    });
    expect(recordYears(record, false).replacedYears).toEqual([{ year: 2003, by: 2002 }]);
    expect(JSON.stringify(record)).toBe(before);
  });

  test('a record that begins in February and lacks extremes still gives whole years', () => {
    const record = madeUpRecord(2001, 1);
    blank(record, 0, 365, ['minC', 'maxC']);
    for (const series of Object.values(record.daily)) if (Array.isArray(series)) series.splice(0, 31);
    const { years, hasDailyRange } = recordYears(
      { ...record, daily: { ...record.daily, firstDate: '2001-02-01' } },
      true,
    );
    expect(hasDailyRange).toBe(false);
    expectWithin([years[0].minC[0], years[0].maxC[31]], [record.daily.meanC[0] - 5, record.daily.meanC[0] + 5], 1e-12);
  });

  test('29 February is dropped', () => {
    const record = madeUpRecord(2004, 1);
    expect(recordYears(record, true).years[0].minC).toEqual(record.daily.minC.toSpliced(59, 1));
  });

  test('the switch adds 30 % to the wet days of winter alone', () => {
    const { years } = recordYears(madeUpRecord(2001, 10), true);
    const isWinter = (day: number) => day < 90 || day >= 304;
    const count = (name: 'precipitationMm' | 'addedWetMm', inWinter: boolean) =>
      sum(years.map((year) => year[name].filter((mm, day) => mm > 0 && isWinter(day) === inWinter).length));
    expectWithin([count('addedWetMm', true)], [0.3 * count('precipitationMm', true)], 2);
    expect(count('addedWetMm', false)).toBe(0);
  });

  test('clipping keeps the years asked for, in days and in hours', () => {
    const record = { ...madeUpRecord(2000, 4), hourly: hoursOf2001(() => 0) };
    const clipped = weatherRecordSchema.parse(clipRecord(record, 2001, 2));
    expect(clipped.daily).toMatchObject({ firstDate: '2001-01-01', minC: record.daily.minC.slice(366, 366 + 730) });
    expect(clipped.hourly).toEqual(record.hourly);
    expect(clipRecord(record, 2002).hourly).toBeUndefined();
    expect(clipRecord(record, undefined, 1).daily.minC).toHaveLength(366);
    expect(() => clipRecord(record, 2010)).toThrow('runs from 2000 to 2003');
  });
});

describe('hourly weather', () => {
  test("made-up hours keep each day's extremes and water", () => {
    const [source] = recordYears(madeUpRecord(2001, 1), true).years;
    const { temperatureC, precipitationMm } = hourlyWeather(source);
    for (let day = 0; day < 365; day++) {
      const made = [
        temperatureC[24 * day + 3],
        temperatureC[24 * day + 15],
        sum([...precipitationMm.subarray(24 * day, 24 * day + 24)]),
      ];
      expectWithin(made, [source.minC[day], source.maxC[day], source.precipitationMm[day]], 1e-9);
    }
  });

  test('observed hours are used as they are, with amounts from the days where they have none', () => {
    const daily = madeUpRecord(2001, 2);
    const hourly = hoursOf2001((hour) => (hour < 24 ? Number(hour === 20) : null));
    hourly.temperatureC[5] = null;
    const record = recordYears({ ...daily, hourly }, true);
    const { temperatureC, relativeHumidity, precipitationMm } = hourlyWeather(record.years[0]);
    expect(record).toMatchObject({ resolution: 'MIXED', filled: { temperatureHours: 1 } });
    expect([temperatureC[5], temperatureC[31], relativeHumidity[9], precipitationMm[20]]).toEqual([5, 7, 0.5, 1]);
    expectWithin([sum([...precipitationMm])], [1 + sum(daily.daily.precipitationMm.slice(1, 365))], 1e-6);
  });

  test.each([null, 0])('hours whose amounts are all %s have no precipitation', (amount) => {
    const record = { stations: [], typicalYear: false, hourly: hoursOf2001(() => amount) };
    expect(recordYears(record, true).hasPrecipitation).toBe(false);
  });

  test('a change is applied by calendar month, and leaves humidity alone', () => {
    const [source] = recordYears(madeUpRecord(2001, 1), true).years;
    const months = Array.from({ length: 12 }, (_, month) => ({ temperatureChangeC: month, precipitationRatio: 2 }));
    const [before, after] = [hourlyWeather(source), applyChanges(hourlyWeather(source), months)];
    expectWithin(
      [743, 744, 8759].map((hour) => after.temperatureC[hour] - before.temperatureC[hour]),
      [0, 1, 11],
      1e-9,
    );
    expect(sum([...after.precipitationMm])).toBe(2 * sum([...before.precipitationMm]));
    expect(after.relativeHumidity).toEqual(before.relativeHumidity);
  });
});

describe('salting', () => {
  const filled = (value: number) => new Float64Array(8760).fill(value);
  const weather = { temperatureC: filled(-5), relativeHumidity: filled(0.6), precipitationMm: filled(0).fill(2, 0, 9) };
  weather.relativeHumidity[20] = 0.95;

  test('the film follows its four rules', () => {
    const { chlorideKgM3, passes } = salter(10, 'DIRECT')(weather);
    const film = [0, 1, 8, 19, 20].map((hour) => chlorideKgM3[hour] / CHLORIDE_PER_BRINE);
    const mixed = (2000 * (0.005 / 2 ** 7) + 10) / 4000;
    expectWithin([...film, passes], [0.005, 0.0025, mixed, mixed, 0.36, 3], 1e-12);
  });

  test('the exposures differ in their wet hours', () => {
    expect(
      (['DIRECT', 'SPLASH', 'MIST'] as const).map((exposure) => sum([...salter(10, exposure)(weather).wet])),
    ).toEqual([9, 8, 0]);
  });
});

describe("a deck's years", () => {
  const record = recordYears(madeUpRecord(1961, 40), true);
  const changes = climateChangesSchema.parse({
    baseline: { fromYear: 1961, toYear: 2000 },
    periods: [{ fromYear: 2001, toYear: 2050, temperatureChangeC: 2 }],
  });
  const timing = { years: 45, warmingC: 0.5, extraWinterWetDays: true };
  const told = (life: ReturnType<typeof timelineOf>['deck'], ages: number[]) =>
    ages
      .map((age) => life.at(age))
      .map((one) => [one.year, one.source.year, one.months[0].temperatureChangeC, one.extraWinterWetDays]);

  test('a new deck meets the same winters under every scenario', () => {
    expect(told(timelineOf(record, undefined, timing).deck, [0, 40])).toEqual([
      [1961, 1961, 0.5, true],
      [2001, 1961, 0.5, true],
    ]);
    expect(told(timelineOf(record, changes, timing).deck, [0, 39])).toEqual([
      [2001, 1961, 2.5, true],
      [2040, 2000, 2.5, true],
    ]);
  });

  test('an existing deck has an unchanged past, however old, and a changed future', () => {
    const { deck, replacement } = timelineOf(record, changes, { ...timing, deckYear: 1929, presentYear: 2026 });
    expect(told(deck, [0, 31, 32, 71, 72, -1])).toEqual([
      [1929, 1989, 0, false],
      [1960, 1990, 0, false],
      [1961, 1961, 0, false],
      [2000, 2000, 0, false],
      [2001, 1971, 2.5, true],
      [2070, 1980, 2.5, true],
    ]);
    expect([replacement[0].year, replacement.length]).toEqual([2026, 45]);
  });

  test('a deck built after the record lives in the future alone', () => {
    const { deck, replacement } = timelineOf(record, changes, { ...timing, deckYear: 2010 });
    expect(told(deck, [0])).toEqual([[2010, 1980, 2.5, true]]);
    expect(replacement).toEqual(deck);
  });

  test('a typical year stands for the whole baseline', () => {
    const typical = recordYears({ ...madeUpRecord(2001, 1), typicalYear: true }, true);
    const { deck } = timelineOf(typical, changes, { ...timing, deckYear: 1990 });
    expect(told(deck, [10, 11])).toEqual([
      [2000, 2001, 0, false],
      [2001, 2001, 2.5, true],
    ]);
  });

  test('a life too long for a model is refused', () => {
    expect(() => timelineOf(record, undefined, { ...timing, deckYear: 1600, years: 150 })).toThrow(
      'deckYear: a deck of 1600',
    );
  });
});
