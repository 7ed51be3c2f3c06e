import { fieldError } from '../../plumbing/errors';
import { sum } from '../../weather/weather-days';
import { chlorideAt, type ChlorideLevels } from '../chloride';
import { CONCRETE_DENSITY_KG_M3 } from '../concrete';
import { deckRun, type Climate, type Site } from '../deck-run';
import type { DeteriorationInputs } from '../inputs';
import { propagationYears } from '../propagation';
import { chanceOfPassing, coverPoints, diffusivityFactors, thresholdOf } from '../scatter';
import { sharesReached } from '../states';
import { solveTransport } from '../transport/solves';
import { BASIS_SCALES, type ChlorideBasis, type Cores, type SpallingObservation } from './observations';
import { rmsOf } from './search';

/** The least share of a deck that a survey is assumed to notice. */
const NOTICED_SHARE = 0.005;
const MOST_SURFACE_CHLORIDE = 5;
const DEPTHS_FOR_SURFACE = 3;
const SEASONAL_DEPTH_MM = 10;

/** One kind of observation, and how the model gives the same quantity. */
export interface Comparison {
  readonly points: readonly { ageYears: number; depthMm: number | null; observed: number }[];
  /** What the search aims at: the observations, unless they only set a limit. */
  readonly targets: readonly number[];
  readonly limit: 'upper' | 'lower' | null;
  readonly unit: string;
  /** The size of what is to be explained, against which misses are judged. */
  readonly signal: number;
  readonly warnings: readonly string[];
  model(
    inputs: DeteriorationInputs,
    onProgress: (share: number) => void,
  ): { modelled: number[]; surfaceChloride: number | null };
}

export function spallingComparison(site: Site, spalling: readonly SpallingObservation[]): Comparison {
  const points = spalling.map(({ ageYears, spalledShare }) => ({ ageYears, depthMm: null, observed: spalledShare }));
  const shares = points.map(({ observed }) => observed);
  // Any tight enough concrete explains no spalling at all, and any poor enough one a wholly spalled deck.
  const limit = Math.max(...shares) === 0 ? 'upper' : Math.min(...shares) === 1 ? 'lower' : null;
  const targets = limit ? shares.map((share) => Math.abs(share - NOTICED_SHARE)) : shares;
  const life = site.timeline.deck.slice(0, Math.ceil(Math.max(...points.map(({ ageYears }) => ageYears))));
  // A derivation takes the corrosion rate from its whole run, so the fit must too, though it solves only a part.
  const { meanTemperatureC } = deckRun(site, site.timeline.deck, site.inputs).weather;
  const falls = points.some((one) => points.some((to) => to.ageYears > one.ageYears && to.observed < one.observed));
  return {
    points,
    targets,
    limit,
    unit: 'spalled share',
    signal: rmsOf(targets),
    warnings: falls ? ['The spalled share falls with age. The model has no repairs: count patches as spalled.'] : [],
    model(inputs, onProgress) {
      const factors = diffusivityFactors(inputs.diffusivityScatter);
      const values = factors.map(({ value }) => value);
      const { histories } = solveTransport(deckRun(site, life, inputs).problem, values, onProgress);
      const [, , spalled] = sharesReached(
        histories.map((history, at) => ({ history, weight: factors[at].weight })),
        coverPoints(inputs.coverMm, inputs.coverSdMm),
        chanceOfPassing(thresholdOf(inputs).threshold),
        (coverMm) => propagationYears(coverMm, inputs, meanTemperatureC),
      );
      const at = (age: number) => (1 - (age % 1)) * spalled[Math.floor(age)] + (age % 1) * spalled[Math.ceil(age)];
      return { modelled: points.map(({ ageYears }) => at(ageYears)), surfaceChloride: null };
    },
  };
}

function levelOn(basis: ChlorideBasis, levels: ChlorideLevels): number {
  if (basis === 'TOTAL_KG_PER_M3') return (levels.TOTAL_PERCENT_OF_CONCRETE / 100) * CONCRETE_DENSITY_KG_M3;
  const level = levels[basis];
  if (level !== null) return level;
  throw fieldError(
    'observations.cores.basis',
    'Fick mode has no free chloride; give total chloride, or use coupled mode',
  );
}

export function coreComparison(climate: Climate, { inputs: given }: Site, cores: Cores): Comparison {
  const { basis, backgroundChloride, samples } = cores;
  const entered = samples.map(({ chloride }) => chloride - backgroundChloride);
  const depths = (slices: Cores['samples']) => new Set(slices.map(({ depthMm }) => depthMm)).size;
  const isFick = given.mode === 'FICK';
  const fitsSurface =
    isFick && depths(samples) >= DEPTHS_FOR_SURFACE && depths(samples.filter((_, at) => entered[at] > 0)) > 1;
  const remarks = [
    isFick &&
      !fitsSurface &&
      `surfaceChloride was held at ${given.surfaceChloride} %: fitting it takes ${DEPTHS_FOR_SURFACE} depths, two of ` +
        'them with chloride above the background.',
    samples.some(({ depthMm }) => depthMm < SEASONAL_DEPTH_MM) &&
      `Chloride in the outer ${SEASONAL_DEPTH_MM} mm swings with the seasons, and weighs most in the fit. Try it ` +
        'without those slices.',
    backgroundChloride > 0 &&
      'The background was added to the modelled chloride for this fit. A derivation starts from none: lower its ' +
        'threshold to allow for it.',
  ];
  return {
    points: samples.map(({ ageYears, depthMm, chloride }) => ({ ageYears, depthMm, observed: chloride })),
    targets: samples.map(({ chloride }) => chloride),
    limit: null,
    unit: BASIS_SCALES[basis].unit,
    signal: rmsOf(entered),
    warnings: remarks.filter((remark) => remark !== false),
    model(inputs) {
      const solved = chlorideAt(climate, fitsSurface ? { ...inputs, surfaceChloride: 1 } : inputs, samples);
      const levels = solved.levels.map((level) => levelOn(basis, level));
      // Plain diffusion is linear in the surface value, so its best one needs no further solve.
      const ratio = sum(levels.map((level, at) => level * entered[at])) / sum(levels.map((level) => level ** 2));
      const surfaceChloride = fitsSurface
        ? Number(Math.min(MOST_SURFACE_CHLORIDE, Math.max(0, ratio || 0)).toPrecision(4))
        : null;
      return { modelled: levels.map((level) => backgroundChloride + level * (surfaceChloride ?? 1)), surfaceChloride };
    },
  };
}
