// A treatment as a cost table lists it: in the table's unit of area, and in words if its author likes.
import { z } from 'zod';
import { DeckwiseError } from '../plumbing/errors';
import { optional, textSchema } from '../plumbing/validation';
import type { Scale } from './scale';
import { MAX_STATES, probabilitySchema, type Refuse } from './states';
import { effectOf, treatmentShape, unitCostSchema, yearsSchema, type Treatment } from './treatment';
import { parseEffect, parseStateRange } from './treatment-words';

/** An assumption: a treatment is allowed while four fifths of the deck, or of the chance, is in the states it suits. */
export const USUAL_NEEDED_SHARE = 0.8;

const oneOrEach = (item: z.ZodNumber) =>
  z.preprocess(
    (value: number | number[]) => (typeof value === 'number' ? [value] : value),
    z.array(item).min(1).max(MAX_STATES),
  );
const societyFigureSchema = optional(z.number().min(0).max(10_000));

export const listedTreatmentShape = {
  name: treatmentShape.name.describe('What people call it.'),
  code: optional(treatmentShape.code).describe('Its letter in schedules, from B to Z; taken from its name if omitted.'),
  kind: treatmentShape.kind.describe('What every field of type Action reports for it. A replacement makes a new deck.'),
  unitCosts: oneOrEach(unitCostSchema).describe(
    "Money for each unit of the table's areaUnit: one price, or one for each state.",
  ),
  fixedCost: treatmentShape.fixedCost.describe(
    'Money for each project, as for mobilisation and traffic control; 0 if omitted.',
  ),
  goodFor: optional(textSchema(500)).describe(
    'The states that it suits, as "ratings 7 to 9" or "corroding or better"; any if omitted.',
  ),
  goodForShare: optional(probabilitySchema).describe(
    `How much of the deck must be in those states; ${USUAL_NEEDED_SHARE} if omitted.`,
  ),
  improves: optional(textSchema(5000)).describe(
    'What it does at once, as "raises the rating to 7" or "raises by 1". If omitted nothing, or for a replacement a new deck.',
  ),
  lastsYears: optional(yearsSchema).describe('The years for which it slows wear. Needs slowsWearBy.'),
  slowsWearBy: optional(oneOrEach(probabilitySchema)).describe(
    'The share of wear that it prevents, from 0 to 1: one figure, or one for each state but the last. Needs lastsYears.',
  ),
  waitYears: treatmentShape.waitYears.describe('The least number of years until any next work; 1 if omitted.'),
  maxTimes: treatmentShape.maxTimes.describe(
    'How often one deck may get it; for a replacement, how often in a plan. No limit if omitted.',
  ),
  closureDays: societyFigureSchema.describe('Days for which it closes the bridge.'),
  carbonKgPerM2: societyFigureSchema.describe('Its embodied carbon, in kg CO₂e per m² of deck.'),
  needs: treatmentShape.needs.describe('In place of goodFor.'),
  effect: treatmentShape.effect.describe('In place of improves. Row i: where state i goes.'),
  protection: treatmentShape.protection.describe('In place of lastsYears and slowsWearBy.'),
};

export const listedTreatmentSchema = z.strictObject(listedTreatmentShape);
type Given = z.output<typeof listedTreatmentSchema>;

/** As it is stored. Its `unitCosts` are in the table's unit of area. */
export interface ListedTreatment extends Treatment {
  readonly closureDays?: number;
  readonly carbonKgPerM2?: number;
}

const EXCLUSIVE = [
  ['goodFor', 'needs'],
  ['improves', 'effect'],
  ['lastsYears', 'protection'],
] as const;
const PAIRED = [
  ['goodForShare', 'goodFor'],
  ['lastsYears', 'slowsWearBy'],
  ['slowsWearBy', 'lastsYears'],
] as const;

/** 1 − share, free of binary noise. */
export const complement = (share: number): number => Number((1 - share).toFixed(15));

/** Given codes are kept. Each other treatment takes the first free letter among its initials, its name, or B to Z. */
function codesOf(treatments: readonly Given[]): string[] {
  const taken = new Set(treatments.map(({ code }) => code));
  return treatments.map(({ code, name }) => {
    const capitals = name.normalize('NFD').toUpperCase();
    const choices = [
      ...(capitals.match(/\b[B-Z]/g) ?? []),
      ...`${capitals}BCDEFGHIJKLMNOPQRSTUVWXYZ`.replace(/[^B-Z]/g, ''),
    ];
    // There are more letters than a table may have treatments.
    const [free] = choices.filter((letter) => !taken.has(letter));
    const chosen = code ?? free;
    taken.add(chosen);
    return chosen;
  });
}

/** One stored form for each meaning, so that the way a table was written does not change its hash. */
export function storedTreatments(refuse: Refuse, treatments: readonly Given[], scale: Scale): ListedTreatment[] {
  const stateCount = scale.states.length;
  const codes = codesOf(treatments);
  return treatments.map((given, index) => {
    const refuseKey = (key: string, message: string): void => refuse(['treatments', index, key], message);
    const read = <Value>(
      key: 'goodFor' | 'improves',
      parse: (text: string, scale: Scale) => Value,
    ): Value | undefined => {
      try {
        return given[key] === undefined ? undefined : parse(given[key], scale);
      } catch (error) {
        if (!(error instanceof DeckwiseError)) throw error;
        return void refuseKey(key, error.message);
      }
    };
    const each = (values: number[], count: number): number[] =>
      values.length === 1 ? Array<number>(count).fill(values[0]) : values;
    for (const [one, other] of EXCLUSIVE) {
      if (given[one] !== undefined && given[other]) refuseKey(one, `give either ${one} or ${other}, not both`);
    }
    for (const [one, other] of PAIRED) {
      if (given[one] !== undefined && given[other] === undefined) refuseKey(other, `is required with ${one}`);
    }
    const { name, kind, fixedCost, waitYears, maxTimes, closureDays, carbonKgPerM2, lastsYears, slowsWearBy } = given;
    const unitCosts = each(given.unitCosts, stateCount);
    const suited = read('goodFor', parseStateRange);
    const needs = suited ? { state: suited.worst + 1, share: given.goodForShare ?? USUAL_NEEDED_SHARE } : given.needs;
    const effect = read('improves', parseEffect) ?? given.effect;
    const checked = treatmentShape.effect.safeParse(effect);
    if (!checked.success) refuseKey('improves', 'must make no state worse, and move no more than all of each');
    const protection =
      lastsYears && slowsWearBy ? { years: lastsYears, rateFactors: slowsWearBy.map(complement) } : given.protection;
    return {
      ...{ code: codes[index], name, kind, unitCosts, fixedCost, waitYears, maxTimes, closureDays, carbonKgPerM2 },
      effect: effect?.join() === effectOf({ kind, unitCosts }).join() ? undefined : effect,
      // Rounded as the words round them, so that an export reads back the same.
      protection: protection && {
        years: protection.years,
        rateFactors: each(protection.rateFactors, stateCount - 1).map((factor) => Number(factor.toFixed(15))),
      },
      needs: needs?.state === stateCount || !needs?.share ? undefined : needs,
    };
  });
}
