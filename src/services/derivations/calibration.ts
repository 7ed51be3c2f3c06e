import { z } from 'zod';
import { observationsSchema, type Observations } from '../../core/deterioration/calibration/observations';
import { parseInput } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { addJobWithDetails, requestOf, storeResult } from '../jobs/details';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import type { JobHandler } from '../jobs/runner';
import type { PinnedDeck } from '../provenance/derivation';
import { deckRequestShape, pinDeck, weatherOfDeck } from './deck-request';

/** Where the search starts for a concrete that nobody has described: the middle of the quality classes. */
const FIRST_GUESS_KT = 1;

const calibrateSchema = z.strictObject({ ...deckRequestShape, observations: observationsSchema });

export interface CalibrationRequest extends PinnedDeck {
  readonly observations: Observations;
}

export async function submitCalibration(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  const { observations, ...asked } = parseInput(calibrateSchema, input, 'input');
  const { kt, waterCementRatio, d28 } = asked.parameters;
  const isDescribed = (kt ?? waterCementRatio ?? d28 ?? asked.calibration) !== undefined;
  const { deck, job } = await pinDeck(db, asked, isDescribed ? {} : { kt: FIRST_GUESS_KT });
  const request: CalibrationRequest = { ...deck, observations };
  return addJobWithDetails(db, queue, { ...job, kind: 'CALIBRATION' }, request);
}

export const executeCalibration: JobHandler = async (job, { db, compute }) => {
  const { observations, ...deck } = await requestOf<CalibrationRequest>(db, job);
  const climate = await weatherOfDeck(db, deck);
  const { warnings, ...result } = await compute('calibrate', { climate, inputs: deck.parameters, observations });
  return { warnings, store: (tx) => storeResult(tx, job, result) };
};
