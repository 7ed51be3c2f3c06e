import { CORROSION_SCALE, NBI_SCALE } from '../../../src/core/model/scale';
import { describeEffect, describeNeeds, parseEffect, parseStateRange } from '../../../src/core/model/treatment-words';

test.each([
  ['good for ratings 7 to 9', 9, 7],
  ['9–7', 9, 7],
  ['7, 8 or 9', 9, 7],
  ['NBI ≥ 6', 9, 6],
  ['6+', 9, 6],
  ['> 6', 9, 7],
  ['rating above 6', 9, 7],
  ['min. 5', 9, 5],
  ['between 5 and 7', 7, 5],
  ['good or fair', 9, 5],
  ['4 or less', 4, 3],
  ['under 5', 4, 3],
  ['any', 9, 3],
])('%j is ratings %i to %i', (text, best, worst) => {
  expect(parseStateRange(text, NBI_SCALE)).toEqual({ best: 9 - best, worst: 9 - worst });
});

test.each([
  ['raises the rating to 7', '9877777'],
  ['+1', '9987654'],
  ['up two points, max 7', '9877765'],
  ['as good as new', '9999999'],
  ['5 → 7; 4 -> 6', '9876763'],
  ['no change', '9876543'],
])('%j takes the ratings to %s', (text, ratings) => {
  const effect = parseEffect(text, NBI_SCALE);
  expect(effect.map((row) => 9 - row.indexOf(1)).join('')).toBe(ratings);
  expect(parseEffect(describeEffect(effect, NBI_SCALE), NBI_SCALE)).toEqual(effect);
});

test('what could be misread is refused', () => {
  for (const text of ['5, 7', '6.5 or better', '7 to 10', 'states 1 to 2', 'CS1', 'not 7'])
    expect(() => parseStateRange(text, NBI_SCALE)).toThrow('is not understood');
  expect(() => parseStateRange('2 or higher', CORROSION_SCALE)).toThrow('is not understood');
  for (const text of ['7', 'raises to 2', 'by 1.5', '5 to 7; 5 to 7', '5 to 7 (1.2.3)'])
    expect(() => parseEffect(text, NBI_SCALE)).toThrow('is not understood');
});

test('a state whose name is a word of the grammar goes by its position', () => {
  const scale = { name: 'odd', states: ['any', 'new', 'bad'], failedStates: 1, failedWord: 'bad' };
  expect(describeNeeds(1, scale)).toBe('#1');
  expect(describeEffect(parseEffect('to #2', scale), scale)).toBe('restores to #2');
});
