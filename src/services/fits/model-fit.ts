import { z } from 'zod';
import {
  fitOptionsShape,
  MAX_FITTED_BRIDGES,
  MAX_RIVALS,
  type InspectionHistory,
  type Rival,
} from '../../core/deterioration/fitting/inputs';
import type { InspectionFit } from '../../core/deterioration/fitting/result';
import { CORROSION_SCALE } from '../../core/model/scale';
import { transitionModelSchema } from '../../core/model/transition-model';
import { nameSchema, optional, parseInput, withDefault } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { deckYearOf, inspectionsOf } from '../bridges/bridges';
import { selectConcreteDecks } from '../bridges/selection';
import { descriptionShape, publishVersion } from '../datasets/publish';
import { requireScale } from '../datasets/scales';
import { datasetRefSchema, loadDataset } from '../datasets/versions';
import { addJobWithDetails, evidenceOf, recordOutput, requestOf, storeResult } from '../jobs/details';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import type { JobHandler } from '../jobs/runner';

const inputSchema = z.strictObject({
  ...descriptionShape,
  ...fitOptionsShape,
  bridges: z.unknown().optional(),
  rivals: withDefault(z.array(datasetRefSchema).max(MAX_RIVALS), []),
  label: optional(nameSchema),
});

export interface FitRequest {
  readonly description: { name: string; note?: string; source?: string; sourceDate?: string };
  readonly holdOutShare: number;
  readonly seed: number;
}

/** The inspections as they stood, since later imports change them. */
interface FitEvidence {
  readonly histories: readonly InspectionHistory[];
  readonly rivals: readonly Rival[];
}

export type FitResult = Omit<InspectionFit, 'model' | 'warnings' | 'assumptions'>;

export async function submitFit(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  const {
    bridges: filter,
    rivals: refs,
    holdOutShare,
    seed,
    label,
    assumptions,
    ...description
  } = parseInput(inputSchema, input, 'input');
  const { bridges, warnings } = await selectConcreteDecks(db, filter, 'input.bridges', MAX_FITTED_BRIDGES);
  const inspections = await inspectionsOf(
    db,
    bridges.map(({ id }) => id),
  );
  const histories = bridges.map((bridge, index) => ({
    key: bridge.key,
    deckYear: deckYearOf(bridge),
    inspections: inspections[index].map(({ year, scale, rating, stateProbabilities }) => ({
      year,
      scale,
      rating,
      stateProbabilities,
    })),
  }));
  const models = [];
  for (const [index, ref] of refs.entries())
    models.push(await loadDataset(db, 'TRANSITION_MODEL', ref, `input.rivals[${index}]`));
  models.forEach((model, index) => requireScale(model, CORROSION_SCALE, 'the fit is', `input.rivals[${index}]`));
  const rivals = models.map(({ version, content }) => ({
    name: `${version.name}, version ${version.version}`,
    model: content,
  }));
  const mappings = inspections.flat().flatMap(({ scale, assumption }) => (scale !== 'UPDATED' && assumption) || []);
  const job = {
    label,
    warnings,
    assumptions: [...assumptions, ...mappings],
    versionIds: models.map(({ version }) => version.id),
  };
  const request: FitRequest = { description, holdOutShare, seed };
  return addJobWithDetails(db, queue, { ...job, kind: 'MODEL_FIT' }, request, {
    histories,
    rivals,
  } satisfies FitEvidence);
}

export const executeFit: JobHandler = async (job, { db, compute }) => {
  const { description, ...options } = await requestOf<FitRequest>(db, job);
  const { histories, rivals } = await evidenceOf<FitEvidence>(db, job);
  const {
    model,
    warnings,
    assumptions: own,
    ...result
  } = await compute('fit', { histories, options: { ...options, rivals } });
  const assumptions = [...job.assumptions, ...own];
  return {
    warnings,
    assumptions,
    async store(tx) {
      await storeResult(tx, job, result);
      const about = { ...description, assumptions, createdBy: job.createdBy };
      const { version } = await publishVersion(tx, 'TRANSITION_MODEL', transitionModelSchema.parse(model), about);
      await recordOutput(tx, job, 0, version.id);
    },
  };
};
