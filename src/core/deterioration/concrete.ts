import { KT_RANGE, type DeteriorationInputs } from './inputs';
import type { ConcreteProperties } from './result';

export const CONCRETE_DENSITY_KG_M3 = 2350;
export const MM2_PER_M2 = 1e6;

/** TransChlor's three stock concretes. */
const STOCK = [
  { waterCementRatio: 0.42, cementKgM3: 375, hydration: 0.8, moistureDiffusivityMm2S: 6e-5 },
  { waterCementRatio: 0.52, cementKgM3: 375, hydration: 0.9, moistureDiffusivityMm2S: 1.3e-4 },
  { waterCementRatio: 0.73, cementKgM3: 250, hydration: 0.9, moistureDiffusivityMm2S: 2e-4 },
];
export const STOCK_RANGE = [STOCK[0].waterCementRatio, STOCK[2].waterCementRatio] as const;

const QUALITIES = ['very good', 'good', 'normal', 'bad', 'very bad'];

/** What the coupled equations need to know. */
export interface PorousConcrete {
  readonly diffusivityMm2S: number;
  readonly moistureDiffusivityMm2S: number;
  readonly porosity: number;
  readonly bindingConstant: number;
  readonly suctionMmS: number;
  readonly cementKgM3: number;
}

export interface AgeingConcrete {
  readonly d28Mm2S: number;
  readonly ageingExponent: number;
}

/** Moist concrete reads too low a kT; a low resistivity shows that it was moist. */
export function correctedKt(kt: number, resistivityKOhmCm?: number): number {
  if (resistivityKOhmCm === undefined) return kt;
  return Math.min(KT_RANGE[1], Math.max(kt, (3.5 * kt ** 0.57) / resistivityKOhmCm));
}

export const qualityClassOf = (kt: number): number =>
  kt > 10 ? 5 : 1 + [0.01, 0.1, 1].filter((at) => kt >= at).length;

export const waterCementRatioOf = (kt: number): number => 0.0866383 * Math.log(kt) + 0.7250963;

function fromStock(waterCementRatio: number, property: keyof (typeof STOCK)[number]): number {
  const [low, high] = waterCementRatio < STOCK[1].waterCementRatio ? STOCK : STOCK.slice(1);
  const share = (waterCementRatio - low.waterCementRatio) / (high.waterCementRatio - low.waterCementRatio);
  return low[property] + Math.min(1, Math.max(0, share)) * (high[property] - low[property]);
}

export function porousConcrete(waterCementRatio: number, diffusivityM2S?: number): PorousConcrete {
  const cementKgM3 = fromStock(waterCementRatio, 'cementKgM3');
  const hydration = fromStock(waterCementRatio, 'hydration');
  // The fit for suction falls again past its peak, which more porous concrete would not.
  const held = Math.min(waterCementRatio, 0.656);
  return {
    diffusivityMm2S: (diffusivityM2S ?? 0.0943e-12 * Math.exp(7.899 * waterCementRatio)) * MM2_PER_M2,
    moistureDiffusivityMm2S: fromStock(waterCementRatio, 'moistureDiffusivityMm2S'),
    porosity: (cementKgM3 * (waterCementRatio - 0.17 * hydration) + 15) / 1000,
    bindingConstant: 3.57e-3 * cementKgM3 * hydration,
    suctionMmS: Math.max(2.5e-5, -7.624e-3 * held ** 2 + 1.0005e-2 * held - 2.355e-3),
    cementKgM3,
  };
}

export type Concrete = { readonly properties: ConcreteProperties } & (
  | ({ readonly mode: 'COUPLED' } & { readonly porous: PorousConcrete })
  | ({ readonly mode: 'FICK' } & { readonly ageing: AgeingConcrete })
);

/** The schema sees to it that there is a kT or a water-cement ratio, or in Fick mode a D28. */
export function concreteOf(inputs: DeteriorationInputs): Concrete {
  const kt = inputs.kt === undefined ? null : correctedKt(inputs.kt, inputs.resistivityKOhmCm);
  const qualityClass = kt === null ? null : qualityClassOf(kt);
  const waterCementRatio = kt === null ? (inputs.waterCementRatio ?? null) : waterCementRatioOf(kt);
  const ratio = waterCementRatio ?? STOCK_RANGE[0];
  const measured = {
    kt,
    qualityClass,
    quality: qualityClass === null ? null : QUALITIES[qualityClass - 1],
    waterCementRatio,
  };
  if (inputs.mode === 'COUPLED') {
    const porous = porousConcrete(ratio, inputs.diffusivity);
    const { diffusivityMm2S, ...others } = porous;
    const diffusivityM2S = inputs.diffusivity ?? diffusivityMm2S / MM2_PER_M2;
    return { mode: 'COUPLED', porous, properties: { ...measured, ...others, diffusivityM2S, ageingExponent: null } };
  }
  const diffusivityM2S = inputs.d28 ?? 10 ** (-12.06 + 2.4 * ratio);
  const ageingExponent =
    inputs.ageingExponent ?? Math.min(0.6, 0.2 + 0.4 * (inputs.flyAshPercent / 50 + inputs.slagPercent / 70));
  const unused = { porosity: null, bindingConstant: null, moistureDiffusivityMm2S: null, suctionMmS: null };
  return {
    mode: 'FICK',
    ageing: { d28Mm2S: diffusivityM2S * MM2_PER_M2, ageingExponent },
    properties: { ...measured, ...unused, cementKgM3: fromStock(ratio, 'cementKgM3'), diffusivityM2S, ageingExponent },
  };
}
