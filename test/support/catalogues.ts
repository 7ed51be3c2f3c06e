// A made-up agency: decks known by their rating, and four treatments priced by the square foot.

const FALLS = [0.3, 0.13, 0.05, 0.06, 0.03, 0.06];

export const RATING_TPM = Array.from({ length: 7 }, (_, from) =>
  Array.from({ length: 7 }, (_, to) => (to === from ? 1 - (FALLS[from] ?? 0) : to === from + 1 ? FALLS[from] : 0)),
);

export const RATING_MODEL = { scale: { name: 'NBI' }, tpms: [RATING_TPM] };

export const CATALOGUE = {
  currency: 'USD',
  scale: { name: 'NBI' },
  areaUnit: 'FT2',
  discountRates: [0.023],
  inflationRate: 0,
  treatments: [
    {
      name: 'Sealer',
      kind: 'MINOR_MAINTENANCE',
      unitCosts: [1.8],
      fixedCost: 5000,
      goodFor: 'ratings 7 to 9',
      lastsYears: 5,
      slowsWearBy: [0.3],
      waitYears: 5,
    },
    {
      name: 'Thin overlay',
      kind: 'MINOR_MAINTENANCE',
      unitCosts: [7],
      fixedCost: 20_000,
      goodFor: '6 or better',
      lastsYears: 12,
      slowsWearBy: [0.5],
      waitYears: 8,
      maxTimes: 2,
    },
    {
      name: 'Rigid overlay',
      code: 'O',
      kind: 'MAJOR_MAINTENANCE',
      unitCosts: [37, 37, 37, 46, 60, 75, 100],
      fixedCost: 60_000,
      goodFor: '5 to 9',
      goodForShare: 0.7,
      improves: 'raises the rating by 2, to at most 7',
      lastsYears: 15,
      slowsWearBy: [0.2],
      waitYears: 12,
      maxTimes: 2,
    },
    {
      name: 'Deck replacement',
      code: 'R',
      kind: 'REPLACEMENT',
      unitCosts: [250],
      fixedCost: 150_000,
      waitYears: 5,
      maxTimes: 1,
    },
  ],
};

/** Stores a bridge rated 7 in 2020, the catalogue and the model under one name, and returns a problem on them. */
export async function storeRatedProblem(client, name, table = {}) {
  const text = `Key,Deck area (m2),Year built,Inspection year,NBI deck rating,Daily traffic,Detour (km)\n${name},1000,1995,2020,7,5000,4\n`;
  await client.mutation('importText', 'ImportTextInput', 'kind')({ filename: 'rated.csv', text });
  await client.publishCostTable({ name, ...CATALOGUE, ...table });
  await client.publishTransitionModel({ name, ...RATING_MODEL });
  return { bridge: name, costTable: { name }, transitionModel: { name }, horizonYears: 25, startYear: 2022 };
}
