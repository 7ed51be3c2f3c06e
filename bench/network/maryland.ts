import fs from 'node:fs';
import path from 'node:path';
import { readFiles, type ReadingOf } from '../../src/core/formats/read';
import { ACTION_KEYS } from '../../src/core/model/actions';
import { costTableSchema } from '../../src/core/model/cost-table';
import type { Problem } from '../../src/core/model/problem';
import { findStartingPoint } from '../../src/core/model/starting-point';
import type { Tpm } from '../../src/core/model/states';
import { matricesFor, normalised, type TransitionModel } from '../../src/core/model/transition-model';
import { Random } from '../../src/core/plumbing/random';
import type { Network } from '../../src/core/solvers/network';
import { ROOT } from '../report';

const START_YEAR = 2017;
const HORIZON_YEARS = 20;

export interface Case {
  readonly dollarsPerM2: number;
  readonly tailYears: number;
  /** Matrices by deck age with a better replacement, weights by traffic, and 5 years between actions. */
  readonly varied?: boolean;
  /** This many decks drawn from Maryland's, each with its own area, condition and matrix. */
  readonly decks?: number;
}

export const seed = (file: string) => JSON.parse(fs.readFileSync(path.join(ROOT, 'seeds', file), 'utf8'));

/** The same matrix with every chance of moving on multiplied by `pace`. */
const paced = (tpm: Tpm, pace: number): Tpm =>
  tpm.map((row, from) => row.map((chance, to) => (to === from ? 1 - pace * (1 - chance) : pace * chance)));

function modelFor(varied: boolean): TransitionModel {
  const [tpm] = seed('transition-models/paper-rcp45-50mm.json').tpms as Tpm[];
  if (!varied) return { indexedBy: 'PLAN_YEAR', tpms: [tpm] };
  const byAge = (pace: number): Tpm[] => Array.from({ length: 120 }, (_, age) => paced(tpm, pace * (0.3 + age / 80)));
  return { indexedBy: 'DECK_AGE', tpms: byAge(1), replacementTpms: byAge(0.5) };
}

/** Maryland's rated concrete decks of 2017. */
export async function ratedBridges(samples: string) {
  const bytes = fs.readFileSync(path.join(samples, 'nbi/MD17.txt'));
  const reading = (await readFiles({ files: [{ name: 'MD17.txt', bytes }], options: {} })) as ReadingOf<'bridges'>;
  return reading.value.bridges.filter(
    ({ deckMaterial, deckArea, inspections }) => deckMaterial === 'CONCRETE' && deckArea && inspections.length,
  );
}

/** Those decks with the paper's actions. */
export async function maryland(
  samples: string,
  { dollarsPerM2, tailYears, varied = false, decks: count }: Case,
): Promise<Network> {
  const rated = await ratedBridges(samples);
  const { unitCosts: byAction, discountRates, inflationRate } = seed('cost-tables/montreal.json');
  const costs = costTableSchema.parse({ unitCosts: byAction, discountRates, inflationRate });
  const unitCosts = ACTION_KEYS.map((action) => costs.unitCosts[action]);
  const model = modelFor(varied);
  const random = new Random(1);
  const shake = (value: number): number => value * (0.75 + 0.5 * random.fraction());
  const bridges = count ? Array.from({ length: count }, () => rated[random.below(rated.length)]) : rated;

  const decks = bridges.map((bridge): Problem => {
    const history = { deckYear: bridge.deckYear ?? bridge.yearBuilt, conditions: bridge.inspections };
    const { initialState, deckAge } = findStartingPoint(history, model, START_YEAR);
    const problem = {
      deckArea: bridge.deckArea!,
      horizonYears: HORIZON_YEARS,
      initialState,
      ...matricesFor(model, deckAge, HORIZON_YEARS + tailYears),
      unitCosts,
      discountRates,
      inflationRate,
      residualFractions: costs.residualFractions,
      minYearsBetweenActions: varied ? 5 : undefined,
    };
    if (!count) return problem;
    const pace = shake(1);
    const tpms = problem.tpms.map((tpm) => paced(tpm, pace));
    return { ...problem, deckArea: shake(problem.deckArea), initialState: normalised(initialState.map(shake)), tpms };
  });
  return {
    decks,
    budgets: [dollarsPerM2 * decks.reduce((total, { deckArea }) => total + deckArea, 0)],
    tailYears,
    weights: varied ? bridges.map(({ dailyTraffic }) => dailyTraffic || 1) : undefined,
    names: bridges.map(({ key }) => key),
  };
}
