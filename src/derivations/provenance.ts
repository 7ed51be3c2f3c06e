import { deckYearOf, type Bridge } from '../bridges/bridges';
import type { Db } from '../database/client';
import { makersOf, requestOf, resultOf } from '../jobs/studies';
import type { State } from '../model/problem';
import { outcomesOf, type DerivationRequest, type DerivationResult, type StoredOutcome } from './derivation';

export interface Provenance {
  /** Those of the job that made the model, and where that job's deck is not this bridge's. */
  readonly warnings: readonly string[];
  /** The state curves by age, if the model was derived for a deck of this bridge's year. */
  readonly modelledStates?: readonly State[];
}

/** What a plan inherits from the job that made its model. */
export async function provenanceOf(db: Db, versionId: number, bridge?: Bridge): Promise<Provenance> {
  const [maker] = await makersOf(db, [versionId]);
  const warnings = [...(maker?.warnings ?? [])];
  if (maker?.kind !== 'DERIVATION' || !bridge) return { warnings };
  const { parameters } = await requestOf<DerivationRequest>(db, maker);
  const coverMm = parameters.alternatives[maker.position - 1]?.coverMm ?? parameters.coverMm;
  if (bridge.coverMm !== null && bridge.coverMm !== coverMm) {
    warnings.push(`The model was derived for ${coverMm} mm of cover, but the bridge has ${bridge.coverMm} mm.`);
  }
  const deckYear = deckYearOf(bridge);
  if (deckYear === parameters.deckYear) {
    const outcomes = outcomesOf<StoredOutcome>(await resultOf<DerivationResult>(db, maker));
    return { warnings, modelledStates: outcomes[maker.position].states };
  }
  if (parameters.deckYear !== undefined && deckYear !== null) {
    warnings.push(`The model was derived for a deck of ${parameters.deckYear}, but the bridge's is of ${deckYear}.`);
  }
  return { warnings };
}
