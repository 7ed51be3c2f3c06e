import { describeScale, sameScale, scaleOf, type Scale } from '../../core/model/scale';
import { fieldError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import { DATASET_KINDS } from './kinds';
import type { LoadedDataset } from './versions';

/** Refuses a dataset on another scale than `wanted`. `other` says what is on that one, as "derived models are". */
export function requireScale(
  { version, content }: LoadedDataset<'COST_TABLE' | 'TRANSITION_MODEL'>,
  wanted: Scale,
  other: string,
  field: string,
): void {
  const own = scaleOf(content);
  if (sameScale(own, wanted)) return;
  // Two scales may differ in nothing but what counts as failed.
  const words = (scale: Scale): string =>
    describeScale(scale) +
    (describeScale(own) === describeScale(wanted) ? ` with the last ${scale.failedStates} failed` : '');
  const dataset = `the ${DATASET_KINDS[version.kind].noun} ${quote(version.name)}`;
  throw fieldError(field, `${dataset} is on ${words(own)}, but ${other} on ${words(wanted)}`);
}
