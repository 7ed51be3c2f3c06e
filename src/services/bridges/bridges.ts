import { z } from 'zod';
import { DECK_MATERIALS } from '../../core/model/inspection';
import { deckAreaSchema } from '../../core/model/problem';
import { stateSchema, type State } from '../../core/model/states';
import { fieldError } from '../../core/plumbing/errors';
import { calendarYearSchema, nameSchema, parseInput, quote } from '../../core/plumbing/validation';
import { toJson, transact, type Db } from '../../database/client';
import type { Bridge, Inspection as InspectionRow } from '../../database/generated/prisma/client';
import { groupBy } from '../../database/lists';

export type { Bridge };

// Here undefined keeps a field and null clears it.
const bridgeInputSchema = z.strictObject({
  key: nameSchema,
  name: nameSchema.nullish(),
  deckArea: deckAreaSchema.nullish(),
  yearBuilt: calendarYearSchema.nullish(),
  deckYear: calendarYearSchema.nullish(),
  coverMm: z.number().min(1).max(300).nullish(),
  agency: nameSchema.nullish(),
  deckMaterial: z.enum(DECK_MATERIALS).nullish(),
  dailyTraffic: z.number().min(0).max(1e7).nullish(),
  detourKm: z.number().min(0).max(1e4).nullish(),
  condition: z.strictObject({ year: calendarYearSchema, stateProbabilities: stateSchema }).nullish(),
});

export async function saveBridge(db: Db, input: unknown): Promise<Bridge> {
  const { condition, ...fields } = parseInput(bridgeInputSchema, input, 'input');
  return transact(db, async (tx) => {
    const bridge = await tx.bridge.upsert({ where: { key: fields.key }, create: fields, update: fields });
    const { id: bridgeId, yearBuilt, deckYear } = bridge;
    if (yearBuilt !== null && deckYear !== null && deckYear < yearBuilt) {
      throw fieldError('input.deckYear', `the deck (${deckYear}) cannot be older than the bridge (${yearBuilt})`);
    }
    if (condition === null) await tx.inspection.deleteMany({ where: { bridgeId } });
    if (condition) {
      const { year } = condition;
      const stateProbabilities = toJson(condition.stateProbabilities);
      // It was concluded from the report that this replaces.
      await tx.inspection.deleteMany({ where: { bridgeId, year, scale: 'UPDATED' } });
      await tx.inspection.upsert({
        where: { bridgeId_year_scale: { bridgeId, year, scale: 'STATES' } },
        create: { bridgeId, year, scale: 'STATES', stateProbabilities },
        update: { stateProbabilities, date: null, source: null },
      });
    }
    return bridge;
  });
}

export function findBridge(db: Db, key: string, field = 'key'): Promise<Bridge | null> {
  return db.bridge.findUnique({ where: { key: parseInput(nameSchema, key, field) } });
}

export async function requireBridge(db: Db, key: string, field: string): Promise<Bridge> {
  const bridge = await findBridge(db, key, field);
  if (!bridge) throw fieldError(field, `there is no bridge with the key ${quote(key)}`, 'NOT_FOUND');
  return bridge;
}

export function bridgesById(db: Db, ids: readonly number[]): Promise<Bridge[]> {
  return db.bridge.findMany({ where: { id: { in: [...ids] } } });
}

export interface Inspection extends Omit<InspectionRow, 'stateProbabilities'> {
  readonly stateProbabilities: State;
}

/** Each bridge's inspections: latest first, and within a year the most telling first. */
export async function inspectionsOf(db: Db, bridgeIds: readonly number[]): Promise<Inspection[][]> {
  const rows = await db.$queryRaw<Inspection[]>`
    SELECT * FROM "Inspection" WHERE "bridgeId" = ANY(${bridgeIds}::int[]) ORDER BY year DESC, scale`;
  return groupBy(bridgeIds, rows, (row) => row.bridgeId);
}

/** The last reconstruction, else the year built. */
export const deckYearOf = (bridge: Bridge): number | null => bridge.deckYear ?? bridge.yearBuilt;

export function deckWarnings({ key, deckMaterial, deckType }: Bridge): string[] {
  if (deckMaterial === null || deckMaterial === 'CONCRETE') return [];
  const deck = deckType ?? deckMaterial.toLowerCase();
  return [`The deck of ${quote(key)} is not concrete (${deck}), so a model of corrosion and spalling does not fit it.`];
}
