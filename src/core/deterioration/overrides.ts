import type { DeckOverrides, DeteriorationInputs } from './inputs';

type Name = keyof DeckOverrides;

/** Naming the first drops the others, which described the old concrete or steel and would hide the new one. */
const SUPERSEDES: readonly (readonly [Name, readonly Name[]])[] = [
  ['kt', ['waterCementRatio', 'resistivityKOhmCm', 'diffusivity', 'd28']],
  ['waterCementRatio', ['kt', 'resistivityKOhmCm', 'diffusivity', 'd28']],
  ['flyAshPercent', ['ageingExponent']],
  ['slagPercent', ['ageingExponent']],
  ['steel', ['threshold', 'thresholdSd']],
  ['threshold', ['thresholdSd']],
  ['fickThreshold', ['fickThresholdSd']],
];

/** The inputs of a deck that differs from another in these ways. */
export function withOverrides(inputs: DeteriorationInputs, overrides: DeckOverrides = {}): DeteriorationInputs {
  const dropped = SUPERSEDES.flatMap(([name, others]) => (overrides[name] === undefined ? [] : others));
  return {
    ...inputs,
    ...Object.fromEntries(dropped.map((name) => [name, undefined])),
    ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)),
  };
}
