/** Each value within `tolerance` of its expected one. */
export function expectWithin(actual: readonly (number | null)[], expected: readonly number[], tolerance: number): void {
  const isNear = (value: number | null, at: number) => value !== null && Math.abs(value - expected[at]) <= tolerance;
  expect(actual.map((value, at) => (isNear(value, at) ? expected[at] : value))).toEqual(expected);
}

/** Each value within a share of its expected one. */
export function expectWithinShare(
  actual: readonly (number | null)[],
  expected: readonly number[],
  share: number,
): void {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, at) => expectWithin([actual[at]], [value], share * value));
}
