import { z } from 'zod';
import { MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { DEFAULT_SPALLING_CAP } from '../../model/plan';
import { type Problem } from '../../model/problem';
import { probabilitySchema, type Tpm } from '../../model/states';
import { MAX_HORIZON_YEARS, repriced, type Treatment } from '../../model/treatment';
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
  lifeChange: change(
    0.9,
    0.2,
    "The share by which each treatment's years of protection in turn rise and fall, to whole years",
  ),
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

export type FactorName =
  | 'DISCOUNT_RATE'
  | 'INFLATION_RATE'
  | 'MINOR_MAINTENANCE_COST'
  | 'MAJOR_MAINTENANCE_COST'
  | 'REPLACEMENT_COST'
  | 'TREATMENT_COST'
  | 'TREATMENT_LIFE'
  | 'DETERIORATION_RATE';

export interface Factor {
  readonly factor: FactorName;
  /** The treatment's name, for the factors of one. */
  readonly treatment?: string;
  readonly range: keyof SensitivitySettings;
  readonly vary: (problem: Problem, change: number) => Problem;
}

const costOf = (factor: FactorName, action: number): Factor => ({
  factor,
  range: 'costChange',
  vary: (problem, share) => ({
    ...problem,
    unitCosts: problem.unitCosts?.map((costs, row) =>
      row === action ? costs.map((cost) => cost * (1 + share)) : costs,
    ),
  }),
});

function factorsOfTreatment({ name, protection }: Treatment, index: number): Factor[] {
  const varying =
    (change: (treatment: Treatment, share: number) => Treatment): Factor['vary'] =>
    (problem, share) => ({
      ...problem,
      treatments: problem.treatments?.map((treatment, at) => (at === index ? change(treatment, share) : treatment)),
    });
  const cost = varying((treatment, share) => repriced(treatment, 1 + share));
  const life = varying((treatment, share) => ({
    ...treatment,
    protection: treatment.protection && {
      ...treatment.protection,
      years: Math.max(1, Math.min(MAX_HORIZON_YEARS, Math.round(treatment.protection.years * (1 + share)))),
    },
  }));
  return [
    { factor: 'TREATMENT_COST', treatment: name, range: 'costChange', vary: cost },
    ...(protection ? [{ factor: 'TREATMENT_LIFE', treatment: name, range: 'lifeChange', vary: life } as const] : []),
  ];
}

/** Every input of a problem that can be varied. */
export function factorsOf({ treatments }: Problem): Factor[] {
  return [
    {
      factor: 'DISCOUNT_RATE',
      range: 'discountRateChange',
      vary: (problem, step) => ({ ...problem, discountRates: problem.discountRates.map((rate) => rate + step) }),
    },
    {
      factor: 'INFLATION_RATE',
      range: 'inflationRateChange',
      vary: (problem, step) => ({ ...problem, inflationRate: problem.inflationRate + step }),
    },
    ...(treatments?.flatMap(factorsOfTreatment) ?? [
      costOf('MINOR_MAINTENANCE_COST', MINOR_MAINTENANCE),
      costOf('MAJOR_MAINTENANCE_COST', MAJOR_MAINTENANCE),
      costOf('REPLACEMENT_COST', REPLACEMENT),
    ]),
    {
      factor: 'DETERIORATION_RATE',
      range: 'deteriorationRateChange',
      vary: (problem, share) => ({
        ...problem,
        tpms: problem.tpms.map((tpm) => quickened(tpm, 1 + share)),
        replacementTpms: problem.replacementTpms?.map((tpm) => quickened(tpm, 1 + share)),
      }),
    },
  ];
}
