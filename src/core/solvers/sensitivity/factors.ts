import { z } from 'zod';
import { MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { DEFAULT_SPALLING_CAP } from '../../model/plan';
import { probabilitySchema, type Problem, type Tpm } from '../../model/problem';
import { withDefault } from '../../plumbing/validation';

const change = (most: number, usual: number, what: string) =>
  withDefault(z.number().min(0).max(most), usual).describe(
    `${what}: ${usual} if omitted, at most ${most}; 0 leaves it out.`,
  );

export const sensitivityShape = {
  maxSpalling: withDefault(probabilitySchema, DEFAULT_SPALLING_CAP).describe(
    'The cap that the cheapest plan must meet, from 0 to 1; 0.3 if omitted.',
  ),
  discountRateChange: change(0.1, 0.01, 'Added to and taken from every discount rate, as a fraction a year'),
  inflationRateChange: change(0.1, 0.01, 'Added to and taken from inflation, as a fraction a year'),
  costChange: change(0.9, 0.2, "The share by which each action's cost in turn rises and falls"),
  deteriorationRateChange: change(0.9, 0.2, 'The share by which the rate of leaving each state rises and falls'),
  refinements: withDefault(z.int().min(0).max(8), 3).describe(
    'Times to halve the range in which the first action changes, a solve each: 3 if omitted, at most 8.',
  ),
};

export const sensitivitySchema = z.strictObject(sensitivityShape);
export type SensitivitySettings = z.output<typeof sensitivitySchema>;

/** The chance of staying becomes its own power, as if time ran faster. Where the rest goes is unchanged. */
function quickened(tpm: Tpm, speed: number): Tpm {
  return tpm.map((row, state) => {
    const leaving = row.reduce((sum, share, to) => sum + (to === state ? 0 : share), 0);
    if (!leaving) return row;
    const staying = Math.min(row[state], 1) ** speed;
    return row.map((share, to) => (to === state ? staying : (share / leaving) * (1 - staying)));
  });
}

interface Factor {
  readonly range: keyof SensitivitySettings;
  readonly vary: (problem: Problem, change: number) => Problem;
}

const costOf = (action: number): Factor => ({
  range: 'costChange',
  vary: (problem, share) => ({
    ...problem,
    unitCosts: problem.unitCosts.with(
      action,
      problem.unitCosts[action].map((cost) => cost * (1 + share)),
    ),
  }),
});

export const FACTORS = {
  DISCOUNT_RATE: {
    range: 'discountRateChange',
    vary: (problem, step) => ({ ...problem, discountRates: problem.discountRates.map((rate) => rate + step) }),
  },
  INFLATION_RATE: {
    range: 'inflationRateChange',
    vary: (problem, step) => ({ ...problem, inflationRate: problem.inflationRate + step }),
  },
  MINOR_MAINTENANCE_COST: costOf(MINOR_MAINTENANCE),
  MAJOR_MAINTENANCE_COST: costOf(MAJOR_MAINTENANCE),
  REPLACEMENT_COST: costOf(REPLACEMENT),
  DETERIORATION_RATE: {
    range: 'deteriorationRateChange',
    vary: (problem, share) => ({
      ...problem,
      tpms: problem.tpms.map((tpm) => quickened(tpm, 1 + share)),
      replacementTpms: problem.replacementTpms?.map((tpm) => quickened(tpm, 1 + share)),
    }),
  },
} satisfies Record<string, Factor>;

export type FactorName = keyof typeof FACTORS;
