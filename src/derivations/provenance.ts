import { deckYearOf, type Bridge } from '../bridges/bridges';
import type { Db } from '../database/client';
import { makersOf, requestOf } from '../jobs/studies';
import type { DerivationRequest } from './derivation';

/** What a plan on a model inherits from the job that made it, and where that job's deck is not this bridge's. */
export async function modelWarnings(db: Db, versionId: number, bridge?: Bridge): Promise<string[]> {
  const [maker] = await makersOf(db, [versionId]);
  if (!maker) return [];
  const warnings = [...maker.warnings];
  if (maker.kind !== 'DERIVATION' || !bridge) return warnings;
  const { parameters } = await requestOf<DerivationRequest>(db, maker);
  const coverMm = parameters.alternatives[maker.position - 1]?.coverMm ?? parameters.coverMm;
  if (bridge.coverMm !== null && bridge.coverMm !== coverMm) {
    warnings.push(`The model was derived for ${coverMm} mm of cover, but the bridge has ${bridge.coverMm} mm.`);
  }
  const deckYear = deckYearOf(bridge);
  if (parameters.deckYear !== undefined && deckYear !== null && deckYear !== parameters.deckYear) {
    warnings.push(`The model was derived for a deck of ${parameters.deckYear}, but the bridge's is of ${deckYear}.`);
  }
  return warnings;
}
