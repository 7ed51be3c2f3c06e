import { DeckwiseError } from '../../plumbing/errors';
import { distanceKm } from '../weather/stations';
import { ONE_PLACE_KM } from './modelled';
import type { ModelledProjection, ProjectedPathway, ProjectedQuantity } from './projection';

/** Files of one place, each with its own variables, pathways or years. */
export function mergeModelled(files: readonly (ModelledProjection & { file: string })[]): ModelledProjection {
  const pathways = new Map<string, ProjectedPathway>();
  const placed = files.find(({ position }) => position);
  const named = files.find(({ region }) => region);
  for (const { file, position, region, pathways: own } of files) {
    const isFar = position && placed?.position && (distanceKm(position, placed.position) ?? 0) > ONE_PLACE_KM;
    if (isFar || (region && region !== named?.region)) {
      throw new DeckwiseError('BAD_INPUT', `${(isFar ? placed : named)?.file} and ${file} are for different places.`);
    }
    for (const [name, quantities] of own) {
      const merged = pathways.get(name) ?? {};
      pathways.set(name, merged);
      for (const quantity of Object.keys(quantities) as ProjectedQuantity[]) {
        const series = quantities[quantity];
        if (!series) continue;
        const earlier = (merged[quantity] ??= { stepsPerYear: series.stepsPerYear, values: new Map() });
        const differs = [...series.values].some(([step, value]) => (earlier.values.get(step) ?? value) !== value);
        if (differs || earlier.stepsPerYear !== series.stepsPerYear) {
          const other = files.find((one) => one.pathways.get(name)?.[quantity])?.file;
          const variable = quantity === 'precipitationMm' ? 'precipitation' : 'temperature';
          throw new DeckwiseError(
            'BAD_INPUT',
            `${other} and ${file} give different ${variable} for ${name}; leave one out.`,
          );
        }
        for (const [step, value] of series.values) earlier.values.set(step, value);
      }
    }
  }
  const byName = new Map([...pathways].sort(([a], [b]) => (a < b ? -1 : 1)));
  return { form: 'modelled', position: placed?.position ?? null, region: named?.region ?? null, pathways: byName };
}
