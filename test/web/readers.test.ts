import fc from 'fast-check';
import { READERS, readMoney, readNumber } from '../../src/web/page/forms/readers';

test.each([
  '$1,500,000',
  '1500000',
  '1 500 000',
  '1\u00a0500\u00a0000 $',
  "1'500'000",
  'US$1.5M',
  '1.5 million',
  '1500k',
  '1.5MM',
  '$1,500,000/yr',
  '1,500,000.00 USD',
  '1.5e6',
])('%s is one and a half million', (text) => expect(READERS.amounts(text)).toEqual([1.5e6]));

test.each([
  ['3,000,000; 2,000,000', [3e6, 2e6]],
  ['1,500,000, 2000000', [1.5e6, 2e6]],
  ['3000000,2000000 1000000', [3e6, 2e6, 1e6]],
  ['$1M; $0', [1e6, 0]],
])('%s is a budget for each year', (text, amounts) => expect(READERS.amounts(text)).toEqual(amounts));

test.each([
  ['1.500', /write 1,500/],
  ['1.500.000', /write 1,500,000/],
  ['1,5M', /1\.5 with a point/],
  ['1,500M', /in full/],
  ['15,00,000', /not a number/],
  ['-5', /negative/],
  ['lots', /not an amount/],
  ['5 ft', /not an amount/],
])('%s could be misread, so it is refused', (text, advice) => expect(() => READERS.amounts(text)).toThrow(advice));

test('any amount, as English writes it, reads back as itself', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2e14 }), fc.constantFrom('', '$', 'USD '), (cents, sign) => {
      const text = sign + (cents / 100).toLocaleString('en', { maximumFractionDigits: 2 });
      expect([readMoney(text), ...READERS.amounts(text)]).toEqual([cents / 100, cents / 100]);
    }),
    { seed: 16 },
  );
});

test('a number may be grouped, but a decimal comma is not taken for a group', () => {
  expect(['−1,234.5', '5e-12', '.5'].map(readNumber)).toEqual([-1234.5, 5e-12, 0.5]);
  for (const text of ['0,450', '1,5', '0x10', '1e999', '']) expect(() => readNumber(text)).toThrow();
  expect(() => READERS.integer('2027.5')).toThrow(/whole/);
});
