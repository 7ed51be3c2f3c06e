import fc from 'fast-check';
import montreal from '../../../seeds/normals/montreal.json';
import { clipRecord } from '../../../src/core/deterioration';
import { generateWeather, normalsOf } from '../../../src/core/deterioration/weather-generator';
import { parseInput } from '../../../src/core/plumbing/validation';
import { climateNormalsSchema, generationSchema, SPREAD_RANGES } from '../../../src/core/weather/climate-normals';
import { weatherRecordSchema } from '../../../src/core/weather/weather';
import { mean } from '../../../src/core/weather/weather-days';
import { deepened } from '../../support/depth';
import { describeWithSampleData, samplePath } from '../../support/shared-data';
import { readRecord } from './records';

const parse = (months) => parseInput(climateNormalsSchema, { months }, 'normals');
const normals = parse(montreal.normals.months);
const published = parse(
  normals.months.map(({ meanMinC, meanMaxC, precipitationMm, wetDays }) => ({
    meanMinC,
    meanMaxC,
    precipitationMm,
    wetDays,
  })),
);
const PLAIN = { meanMinC: -5, meanMaxC: 5, precipitationMm: 60, wetDays: 12 };
const allYear = (month) => parse(new Array(12).fill({ ...PLAIN, ...month }));
const generate = (from, years, seed = 1) => generateWeather(from, { firstYear: 1959, years, seed });

/** The fields, by month, in which two sets of normals differ by more than is allowed. */
const misses = (actual, expected, tolerances: Record<string, number>) =>
  Object.entries(tolerances).flatMap(([name, tolerance]) =>
    expected.months.flatMap((month, at) =>
      Math.abs(actual.months[at][name] - month[name]) <= tolerance ? [] : [`${name}[${at}] ${actual.months[at][name]}`],
    ),
  );

// About three standard errors of 400 years, in the most variable month.
const MEANS = { meanMinC: 0.5, meanMaxC: 0.5, precipitationMm: 7, wetDays: 0.5 };

describe('generateWeather', () => {
  test('gives a whole, valid record that depends on the seed alone', () => {
    const record = generate(normals, 4);
    expect(weatherRecordSchema.parse(record)).toEqual(record);
    expect([record.daily.firstDate, record.daily.minC.length]).toEqual(['1959-01-01', 1461]);
    expect(generate(normals, 4)).toEqual(record);
    expect(generate(normals, 4, 2).daily.minC).not.toEqual(record.daily.minC);
    expect(generate(normals, 5).daily.minC.slice(0, 1461)).toEqual(record.daily.minC);
  });

  test('returns every statistic in the long run', () => {
    const spreads = {
      temperatureSdC: 0.3,
      temperaturePersistence: 0.04,
      yearToYearSdC: 0.4,
      wetTemperatureOffsetC: 0.5,
      rangeSdC: 0.15,
      wetRangeOffsetC: 0.25,
      rangeTemperatureCorrelation: 0.04,
      wetPersistence: 0.04,
      lightDayShare: 0.03,
      amountShape: 0.06,
      amountTemperatureCorrelation: 0.06,
      amountSpellEndCorrelation: 0.06,
    };
    expect(Object.keys(spreads)).toEqual(Object.keys(SPREAD_RANGES));
    expect(misses(normalsOf(generate(normals, 400)), normals, { ...MEANS, ...spreads })).toEqual([]);
  });

  test('keeps the means of published normals, in the southern hemisphere too', () => {
    const southern = parse([...published.months.slice(6), ...published.months.slice(0, 6)]);
    const found = normalsOf(generate(southern, 400));
    expect(misses(found, southern, MEANS)).toEqual([]);
    expect(found.months[6].temperatureSdC).toBeGreaterThan(2 * found.months[0].temperatureSdC);
  });

  test('keeps monthly means exactly when nothing varies, and a dry month dry beside a wet one', () => {
    const steady = parse(
      published.months.map((month, at) => ({
        ...month,
        ...(at % 2 ? { precipitationMm: 0, wetDays: 0 } : { wetDays: 30 }),
        ...{ temperatureSdC: 0, rangeSdC: 0, wetRangeOffsetC: 0, wetPersistence: 0.9 },
      })),
    );
    const found = normalsOf(generate(steady, 4));
    expect(misses(found, steady, { meanMinC: 0.03, meanMaxC: 0.03 })).toEqual([]);
    expect(found.months.map(({ wetDays }) => wetDays > 0)).toEqual(steady.months.map((_, at) => at % 2 === 0));
  });

  test('makes some years much colder than others when told to', () => {
    const spread = (yearToYearSdC) =>
      mean(normalsOf(generate(allYear({ temperatureSdC: 6, yearToYearSdC }), 100)).months.map((m) => m.yearToYearSdC));
    expect(Math.abs(spread(4) - 4)).toBeLessThan(0.3);
    expect(Math.abs(spread(2.5) - 2.5)).toBeLessThan(0.2);
  });

  test.each([3, 6, 12, 600])('keeps a total of %d mm on 12 wet days', (precipitationMm) => {
    const { months } = normalsOf(generate(allYear({ precipitationMm }), 40));
    expect(Math.abs(mean(months.map((month) => month.precipitationMm)) / precipitationMm - 1)).toBeLessThan(0.06);
  });

  test('any accepted statistics give a valid record with no minimum above its maximum', () => {
    const within = (min, max) => fc.double({ min, max, noNaN: true });
    const spreads = Object.entries(SPREAD_RANGES).map(([name, [low, high]]) => [name, fc.option(within(low, high))]);
    const month = fc
      .tuple(within(-70, 10), within(0, 40), within(0, 29), within(0.2, 100), fc.record(Object.fromEntries(spreads)))
      .map(([meanMinC, range, wetDays, mm, rest]) => {
        return { meanMinC, meanMaxC: meanMinC + range, wetDays, precipitationMm: wetDays * mm, ...rest };
      })
      .filter((one) => climateNormalsSchema.safeParse({ months: new Array(12).fill(one) }).success);
    fc.assert(
      fc.property(fc.array(month, { minLength: 12, maxLength: 12 }), (months) => {
        const { daily } = weatherRecordSchema.parse(generate(parse(months), 1));
        expect(daily.minC.every((minC, day) => minC <= daily.maxC[day])).toBe(true);
      }),
      { seed: 1, numRuns: deepened(100) },
    );
  });
});

describe('normalsOf', () => {
  test('leaves out what a short record cannot tell, and does not take a gap for a dry day', () => {
    const { daily } = generate(normals, 2);
    const precipitationMm = daily.minC.map((_, day) => (day % 3 ? 2 : null));
    const [january] = normalsOf({ stations: [], typicalYear: false, daily: { ...daily, precipitationMm } }).months;
    expect(january).toMatchObject({ precipitationMm: 62, wetDays: 31, lightDayShare: 0 });
    expect([january.yearToYearSdC, january.wetTemperatureOffsetC]).toEqual([undefined, undefined]);
  });

  test('refuses a record without precipitation', () => {
    const record = generate(normals, 1);
    record.daily.precipitationMm.fill(null);
    expect(() => normalsOf(record)).toThrow(/record: needs 20 days .* month 1 has 0/);
  });
});

describe('bad input', () => {
  test.each([
    [{ meanMaxC: -6 }, 'normals.months[0].meanMaxC: must not be below meanMinC'],
    [{ meanMaxC: 75 }, 'normals.months[0].meanMaxC: must be at most 50'],
    [{ wetDays: 30 }, "normals.months[1].wetDays: must be at most the month's 29 days"],
    [{ wetDays: 0 }, 'normals.months[0].wetDays: 0 is too few for 60 mm'],
    [{ precipitationMm: 2 }, 'is it in mm?'],
    [{ temperatureSdC: 2, yearToYearSdC: 3 }, 'yearToYearSdC: must not be above temperatureSdC'],
  ])('%j', (month, message) => expect(() => allYear(month)).toThrow(message));

  test('eleven months, or a record past the calendar', () => {
    expect(() => parse(normals.months.slice(1))).toThrow('must have exactly 12 entries');
    expect(() => parseInput(generationSchema, { firstYear: 2490 })).toThrow('years: must end the record by 2500');
  });
});

describeWithSampleData("Montreal's statistics", () => {
  test('are those of the real record of 1959 to 2008', async () => {
    const real = clipRecord(await readRecord(samplePath('eccc-daily/montreal-trudeau')), 1959, 50);
    expect(normalsOf(real)).toEqual(montreal.normals);
  });
});
