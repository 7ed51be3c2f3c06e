import { z } from 'zod';
import { generateWeather } from '../../core/deterioration/weather-generator';
import { nameSchema, optional, parseInput } from '../../core/plumbing/validation';
import { climateNormalsSchema, generationSchema } from '../../core/weather/climate-normals';
import type { Db } from '../../database/client';
import { descriptionShape, publishVersion } from './publish';
import type { DatasetVersion } from './versions';

const generatedSchema = z.strictObject({
  ...descriptionShape,
  pathway: optional(nameSchema),
  normals: climateNormalsSchema,
  generation: generationSchema,
});

/** Publishes a daily record drawn from monthly statistics, which it keeps. */
export async function publishGeneratedClimate(db: Db, input: unknown, createdBy: string): Promise<DatasetVersion> {
  const { pathway, normals, generation, ...description } = parseInput(generatedSchema, input, 'input');
  const { seed } = generation;
  const content = { pathway, record: generateWeather(normals, generation), generatedFrom: { normals, seed } };
  const assumptions = [
    ...description.assumptions,
    `The daily weather is generated from monthly statistics (seed ${seed}), not observed.`,
  ];
  return (await publishVersion(db, 'CLIMATE_SCENARIO', content, { ...description, assumptions, createdBy })).version;
}
