import { readText } from './support';

const HISTORY =
  'Structure number,Year,Work,Cost\n0012,2009,Concrete  overlay,5\n12,1990,built,9\n7,2001,concrete overlay,1\n7,,redeck,1\n';

test('bridges are keyed as in an inventory, and each word is listed with what it became', async () => {
  const options = { agency: 'Nebraska', treatments: 'concrete overlay = Rigid overlay; seal=Sealer' };
  const { kind, value, understood, warnings, skipped } = await readText(HISTORY, options);
  expect(kind).toBe('work');
  expect(value.lines[0]).toMatchObject({ key: 'US-NE:12', year: 2009, recordedAs: 'Concrete overlay' });
  expect(understood).toEqual([
    '"Concrete overlay", 2 rows: stored as "Rigid overlay".',
    '"built", 1 row: not matched, and stored as it is.',
  ]);
  expect(warnings).toMatch(/match for "seal" is not used.*\n.*stored as they are.*"built"/);
  expect(skipped).toMatch(/"Cost" is not read.*\n.*no year or date/);
});

test('dates give the year, and a month alone no day', async () => {
  const { value } = await readText('ID,Bridge,Completion date,Treatment\n1,a,13/02/2010,Seal\n2,b,2011-05,Seal\n');
  expect(value.lines).toMatchObject([
    { key: 'a', year: 2010, date: '2010-02-13' },
    { key: 'b', year: 2011, date: null },
  ]);
});

test('an inventory and a history are told apart', async () => {
  const both = 'Key,Year,Deck rating (NBI),Work\na,2010,7,Seal\n';
  expect(await readText(both)).toMatchObject({
    kind: 'bridges',
    warnings: expect.stringContaining('(--kind) to work'),
  });
  expect((await readText(both, {}, 'work')).value.lines).toHaveLength(1);
  await expect(readText(HISTORY, {}, 'bridges')).rejects.toThrow('holds work, not bridges');
  await expect(readText('Key,Year,NBI rating\na,2010,7\n', {}, 'work')).rejects.toThrow('holds bridges, not work');
});

test.each([
  ['Key,Year,Work\na,2400,Seal\n', {}, 'f, row 2: 2400 is still to come'],
  ['Key,Year,Work\na,98,Seal\n', {}, 'row 2, column "Year": must be at least 1600'],
  ['Key,Year,Date,Work\na,2001,2002-01-01,Seal\n', {}, 'is not the year of the date'],
  ['Structure number,Year,Work\n1.2E+14,2001,Seal\n', {}, 'a spreadsheet has rounded'],
  ['Key,Year,Work\n', {}, 'no row has a bridge'],
  [HISTORY, { treatments: 'built' }, '"built" is not a match'],
  [HISTORY, { treatments: 'built=skip, redeck=New deck' }, 'is not a match'],
  [HISTORY, { treatments: 'built=skip; Built=New deck' }, 'is matched twice'],
])('refusal %#', (text, options, cause) => expect(readText(text, options)).rejects.toThrow(cause));
