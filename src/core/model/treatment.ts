import { z } from 'zod';
import { nameSchema, optional, quote, withDefault } from '../plumbing/validation';
import { ACTION_TITLES, DO_NOTHING } from './actions';
import { sameName } from './scale';
import {
  byState,
  identityMatrix,
  MAX_STATES,
  probabilitySchema,
  pureState,
  requireSize,
  sharesSchema,
  type Refuse,
} from './states';

export const MAX_TREATMENTS = 12;
export const MAX_HORIZON_YEARS = 150;
export const TREATMENT_KINDS = ['MINOR_MAINTENANCE', 'MAJOR_MAINTENANCE', 'REPLACEMENT'] as const;

export const yearsSchema = z.int().min(1).max(MAX_HORIZON_YEARS);
export const unitCostSchema = z.number().min(0).max(1e9);
export const treatmentCodeSchema = z.string().regex(/^[B-Z]$/, 'must be one capital letter from B to Z');

const effectSchema = byState(sharesSchema).superRefine((effect, context) => {
  effect.forEach((row, from) => {
    const to = row.findLastIndex((share) => share !== 0);
    if (to <= from) return;
    const message = `must be 0: a treatment cannot take a deck from state ${from + 1} to the worse state ${to + 1}`;
    context.addIssue({ code: 'custom', path: [from, to], message });
  });
});

/** docs/treatments.md gives each key's meaning. */
export const treatmentShape = {
  code: treatmentCodeSchema,
  name: nameSchema,
  kind: z.enum(TREATMENT_KINDS),
  unitCosts: byState(unitCostSchema),
  fixedCost: withDefault(z.number().min(0).max(1e12), 0),
  effect: optional(effectSchema),
  protection: optional(
    z.strictObject({
      years: yearsSchema,
      rateFactors: z
        .array(probabilitySchema)
        .min(1)
        .max(MAX_STATES - 1),
    }),
  ),
  needs: optional(z.strictObject({ state: z.int().min(1).max(MAX_STATES), share: probabilitySchema })),
  waitYears: withDefault(yearsSchema, 1),
  maxTimes: optional(z.int().min(0).max(MAX_HORIZON_YEARS)),
};

export const treatmentSchema = z.strictObject(treatmentShape);
export type Treatment = Readonly<z.output<typeof treatmentSchema>>;

/** Row i: where state i goes. */
export function effectOf({
  effect,
  kind,
  unitCosts,
}: Pick<Treatment, 'effect' | 'unitCosts'> & { kind: string }): number[][] {
  const stateCount = unitCosts.length;
  return (
    effect ?? (kind === 'REPLACEMENT' ? unitCosts.map(() => pureState(stateCount, 0)) : identityMatrix(stateCount))
  );
}

/** With every price multiplied by `factor`. */
export const repriced = (treatment: Treatment, factor: number): Treatment => ({
  ...treatment,
  unitCosts: treatment.unitCosts.map((cost) => cost * factor),
  fixedCost: treatment.fixedCost * factor,
});

/** What no treatment's own schema can know: the number of states, and the other treatments. */
export function checkTreatments(refuse: Refuse, treatments: readonly Treatment[], stateCount: number, why = ''): void {
  treatments.forEach(({ code, name, unitCosts, effect, protection, needs }, index) => {
    const at = (...path: string[]): PropertyKey[] => ['treatments', index, ...path];
    requireSize(refuse, at('unitCosts'), unitCosts, stateCount, why);
    requireSize(refuse, at('effect'), effect, stateCount, why);
    requireSize(
      refuse,
      at('protection', 'rateFactors'),
      protection?.rateFactors,
      stateCount - 1,
      ', one for each state but the last',
    );
    if (needs && needs.state > stateCount) {
      refuse(at('needs', 'state'), `must be a state from 1, the best, to ${stateCount}, not ${needs.state}`);
    }
    const earlier = treatments.slice(0, index);
    const twin = earlier.find((other) => other.code === code);
    if (twin) refuse(at('code'), `${code} is already the code of ${quote(twin.name)}`);
    if (earlier.some((other) => sameName(other.name, name))) refuse(at('name'), `${quote(name)} is listed twice`);
    if (sameName(name, ACTION_TITLES[DO_NOTHING])) refuse(at('name'), 'doing nothing is always allowed; leave it out');
  });
}

/**
 * Each state's worth per m² when none is given. It falls in equal steps from the price of a new deck to 0, and is then
 * raised, so that a deck is worth at least what a repair would make it, less the repair.
 */
export function defaultResidualValues(treatments: readonly Treatment[]): number[] {
  const last = treatments[0].unitCosts.length - 1;
  const prices = treatments.filter(({ kind }) => kind === 'REPLACEMENT').map(({ unitCosts }) => unitCosts[last]);
  const newDeck = prices.length ? Math.min(...prices) : 0;
  const effects = treatments.map(effectOf);
  const values: number[] = [];
  // No effect makes a state worse, so each worth follows from those of the better states.
  for (let state = 0; state <= last; state++) {
    const repaired = treatments.map(({ unitCosts }, index) => {
      const moved = effects[index][state].slice(0, state);
      const share = moved.reduce((sum, part) => sum + part, 0);
      return share && (moved.reduce((sum, part, to) => sum + part * values[to], 0) - unitCosts[state]) / share;
    });
    values.push(Math.max((newDeck * (last - state)) / last, ...repaired));
  }
  return values;
}
