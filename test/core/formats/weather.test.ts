import { weatherFamily } from '../../../src/core/formats/weather';
import { summariseWeather } from '../../../src/core/weather/weather';
import { readWith } from './weather-support';

const read = (inputs, options = {}) => readWith(weatherFamily, inputs, options);
const daily = async (inputs, options = {}) => (await read(inputs, options)).result.daily;
const PLAIN = 'Date,Tmin (C),Tmax (C),Precip (mm)';
const PLACED = `Station ID,Latitude,Longitude,${PLAIN}`;
const NOAA = 'STATION,NAME,DATE,PRCP,SNOW,TMAX,TMIN';

describe('a plain table', () => {
  test.each([
    'Date,Min Temp (°C),Max Temp (°C),Total Precip (mm)\n2020-01-15,-5,10,25.4',
    'date,tmin_c,tmax_c,precipitation_mm\n2020-01-15,-5,10,25.4',
    'Day,Low (°F),High (°F),Precipitation (in)\n1/15/2020,23,50,1',
    'date,minTempF,maxTempF,precip\n2020-01-15,23,50,1',
    'time,temperature_2m_min (°C),temperature_2m_max (°C),precipitation_sum (mm)\n2020-01-15,-5,10,25.4',
    'Année;Mois;Jour;Température minimale (°C);Température maximale (°C);Précipitations (mm)\n2020;1;15;-5;10;25,4',
    'Date,Tmin (°C),Tmax (°C),Precipitation (mm)\nyyyy-mm-dd,°C,°C,mm\n2020-01-15,-5,10,25.4',
    'Date,Temperature (°F),,Wind,,Precipitation (in)\n,Min,Max,Mean,Max,\n2020-01-15,23,50,8,20,1',
    'Date,Tmin,Tmax,Rain (mm),Snow (cm)\n2020-01-15,-5,10,20,5.4',
  ])('%s', async (text) => {
    expect(await daily(text)).toMatchObject({
      firstDate: '2020-01-15',
      minC: [-5],
      maxC: [10],
      meanC: [2.5],
      precipitationMm: [25.4],
    });
  });

  test('a column that is not read is named', async () => {
    expect((await read('Date,Tmin (C),Tmax (C),Water (mm)\n2020-01-15,-5,10,2')).said).toContain(
      '"Water (mm)" is not read',
    );
  });

  test('missing is not zero, and a trace is', async () => {
    const { result, skipped } = await read(
      `${PLAIN}\n2020-01-01,-9999,3,T\n2020-01-03,M,99.9,99.9\n2020-01-04,1,2,\nTotal,,,99.9`,
    );
    expect(result.daily).toMatchObject({
      minC: [null, null, null, 1],
      maxC: [3, null, null, 2],
      precipitationMm: [0, null, 99.9, null],
    });
    expect(skipped.map(({ rows }) => rows)).toEqual([[5], [2, 3]]);
  });

  test('units come from the values, or else from the option', async () => {
    const bare = 'Date,Tmin,Tmax,Precip';
    expect((await daily(`${bare}\n2020-07-02,59,86,1`)).maxC).toEqual([30]);
    expect((await daily(`${bare}\n2020-07-02,15,30,1`)).precipitationMm).toEqual([1]);
    await expect(read(`${bare}\n2020-01-02,14,32,1`)).rejects.toThrow(/do not settle.*--units/);
    expect((await daily(`${bare}\n2020-01-02,14,32,1`, { units: 'us' })).minC).toEqual([-10]);
  });

  test.each([
    [`${PLAIN}\n2020-01-02,1,75,0`, /row 2, column "Tmax \(C\)": 75 is not a possible/],
    [`${PLAIN}\n2020-01-02,1,5,-3`, /-3 is not a possible precipitation/],
    [`${PLAIN}\n2020-01-02,5,1,0`, /swap/],
    [`${PLAIN}\n2020-01-02,,,`, /no weather values/],
    [`${PLAIN}\n1020-01-02,1,5,0`, /from 1600 to 2500/],
    [`${PLAIN}\n2020-01-01,1,5,9\n2020-02-01,1,5,9\n2020-03-01,1,5,9`, /monthly/],
    ['Date,Tmin (C),Low (C)\n2020-01-02,1,2', /name the same thing/],
    ['Date,Temp (C)\n1800-01-02 01:00,1\n2020-01-02 02:00,1', /150 years/],
  ])('refuses %s', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('hours give the daily figures', async () => {
    const { result } = await read(
      'Date,Hour,Temp (C),RH (%)\n2020-01-01,22,-2,50\n2020-01-01,23,2,101\n2020-01-01,24,6,',
    );
    expect(result.hourly).toMatchObject({ firstTime: '2020-01-01 22:00', relativeHumidity: [0.5, 1, null] });
    expect(summariseWeather(result)).toMatchObject({
      daysWithMeanTemperature: 2,
      lastDate: '2020-01-02',
      meanTemperatureC: 2,
      totalPrecipitationMm: null,
      freezeThawDays: 1,
    });
  });
});

test.each([
  ['25.4,254,10.0,-5.5', -5.5],
  ['1.01,10,50,23', -5],
  ['254,254,150,-99', -9.9],
])("NOAA's units show in the digits of %s", async (values, minC) => {
  expect(await daily(`${NOAA}\nUS1,"A, VT US",2020-01-02,${values}`)).toMatchObject({
    minC: [minC],
    snowfallCm: [25.4],
  });
});

describe('merging', () => {
  const older = `${PLACED}\nA,45,-73,2020-01-01,1,2,3\nA,45,-73,2020-01-02,,,`;
  const newer = (latitude) => `${PLACED}\nB,${latitude},-73,2020-01-01,,,\nB,${latitude},-73,2020-01-02,4,5,6`;

  test('joins a successor and hours, in any order', async () => {
    const files = [older, newer(45.01), 'Date,Temp (C)\n2020-01-01 03:00,1'];
    const { result, said } = await read(files);
    expect([result.daily.minC, result.hourly.temperatureC]).toEqual([[1, 4], [1]]);
    expect(said).toMatch(/1.1 km apart/);
    expect((await read(files.toReversed())).result).toEqual(result);
  });

  test('refuses distant stations and two values for a day', async () => {
    await expect(read([older, newer(46)])).rejects.toThrow(/111 km apart/);
    await expect(read([older, older.replace('1,2,3', '1,2,4')])).rejects.toThrow(
      /2020-01-01.*3 in a.csv, row 2, and 4 in b.csv, row 2/,
    );
  });

  test('a blank ID or a total is no second station', async () => {
    const { result } = await read(`${PLACED}\n,n/a,-73,2020-01-01,1,2,3\nA,45,-73,2020-01-02,1,2,3\nTotal,,,,,,6`);
    expect(result.stations).toEqual([{ id: 'A', name: null, latitude: 45, longitude: -73 }]);
    expect(result.daily.precipitationMm).toEqual([3, 3]);
  });

  test('a file of several stations needs one chosen', async () => {
    const both = `${NOAA}\nUS1,"A, VT US",2020-01-02,0,,1.5,1\nUS2,"B, VT US",2020-01-02,0,,2.5,2`;
    await expect(read(both)).rejects.toThrow(/--station.*US1 \(A, VT US\); US2/);
    await expect(read(both, { station: 'US3' })).rejects.toThrow(/no station "US3".*US1/);
    for (const station of ['us2', 'B, VT US']) expect((await daily(both, { station })).minC).toEqual([2]);
  });
});

test('an EPW file of one real year keeps its dates, and its nines are missing', async () => {
  const row = (hour, celsius, humidity, mm) =>
    `2019,3,1,${hour},0,?,${celsius},0,${humidity}${',0'.repeat(24)},${mm},1`;
  const notes = 'LOCATION,Town,QC,CAN,AMY,1,45,-73,-5,30\nDATA PERIODS,1,1,Data,Friday,3/1,3/1';
  const { result } = await read([notes, row(1, 2.5, 999, 0.4), row(2, 99.9, 80, 999)].join('\n'));
  expect(result.typicalYear).toBe(false);
  expect(result.hourly).toEqual({
    firstTime: '2019-03-01 00:00',
    temperatureC: [2.5, null],
    relativeHumidity: [null, 0.8],
    precipitationMm: [0.4, null],
  });
});
