import { z } from 'zod';
import { fieldError } from '../../core/plumbing/errors';
import { nameSchema, optional, parseInput, quote } from '../../core/plumbing/validation';
import { climateChangesSchema, type ClimateChanges, type ClimateScenario } from '../../core/weather/climate';
import { goodYears } from '../../core/weather/climate-years';
import type { WeatherRecord } from '../../core/weather/weather';
import { fromJson, type Db } from '../../database/client';
import { descriptionShape, publishVersion } from './publish';
import {
  contentsById,
  datasetRefSchema,
  loadDataset,
  versionsById,
  type DatasetRef,
  type DatasetVersion,
  type LoadedDataset,
} from './versions';

/** A scenario with the record that it rests on: its own, or its base's. */
export interface Climate extends ClimateScenario {
  readonly id: number;
}

export async function climatesById(db: Db, ids: readonly number[]): Promise<Climate[]> {
  const read = async (wanted: readonly number[]): Promise<Map<number, ClimateScenario>> =>
    new Map((await contentsById(db, wanted)).map(({ id, content }) => [id, fromJson<ClimateScenario>(content)]));
  const [versions, own] = [await versionsById(db, ids), await read(ids)];
  const bases = await read(versions.flatMap(({ basedOnId }) => basedOnId ?? []));
  return versions.map(({ id, basedOnId }) => ({
    ...own.get(id),
    id,
    record: own.get(id)?.record ?? (basedOnId === null ? undefined : bases.get(basedOnId)?.record),
  }));
}

/** A scenario that a deck can be put through. */
export async function requireWeather(
  db: Db,
  ref: DatasetRef,
  field: string,
): Promise<LoadedDataset<'CLIMATE_SCENARIO'>> {
  const loaded = await loadDataset(db, 'CLIMATE_SCENARIO', ref, field);
  if (loaded.content.record ?? loaded.content.changes) return loaded;
  throw fieldError(
    field,
    `the climate scenario ${quote(ref.name)} is a label with no weather; import a record, or name another`,
  );
}

/** Of a version that `requireWeather` has accepted. */
export async function weatherOf(db: Db, id: number): Promise<{ record: WeatherRecord; changes?: ClimateChanges }> {
  const [{ record, changes }] = await climatesById(db, [id]);
  return { record: record as WeatherRecord, changes };
}

/** A scenario that changes can be laid on. */
export async function loadBaseClimate(
  db: Db,
  ref: DatasetRef,
  field: string,
): Promise<{ version: DatasetVersion; record: WeatherRecord }> {
  const { version, content } = await loadDataset(db, 'CLIMATE_SCENARIO', ref, field);
  if (content.record) return { version, record: content.record };
  throw fieldError(
    field,
    `the climate scenario ${quote(version.name)} has no weather record of its own; name one that has`,
  );
}

const futureSchema = z.strictObject({
  ...descriptionShape,
  base: datasetRefSchema,
  pathway: optional(nameSchema),
  baseline: z.unknown().optional(),
  periods: z.unknown(),
});

/** Publishes typed changes on a base record. They are measured from the record's good years unless a baseline is given. */
export async function publishFutureClimate(db: Db, input: unknown, createdBy: string): Promise<DatasetVersion> {
  const { base: ref, pathway, baseline, periods, ...description } = parseInput(futureSchema, input, 'input');
  const base = await loadBaseClimate(db, ref, 'input.base');
  const good = goodYears(base.record);
  if (!baseline && (!good.length || base.record.typicalYear)) {
    throw fieldError('input.baseline', 'is required, since the base record has no whole dated year');
  }
  const span = baseline ?? { fromYear: good[0], toYear: good.at(-1) };
  const changes = parseInput(climateChangesSchema, { baseline: span, periods }, 'input');
  const content = { pathway, changes, baseContentHash: base.version.contentHash };
  const assumptions = [...new Set([...description.assumptions, ...base.version.assumptions])];
  return (
    await publishVersion(db, 'CLIMATE_SCENARIO', content, {
      ...description,
      assumptions,
      createdBy,
      basedOnId: base.version.id,
    })
  ).version;
}
