import { costTableSchema } from '../../src/core/model/cost-table';
import { NBI_SCALE } from '../../src/core/model/scale';
import { conditionsOn } from '../../src/core/model/starting-point';
import { transitionModelSchema } from '../../src/core/model/transition-model';
import { Random } from '../../src/core/plumbing/random';
import type { Network } from '../../src/core/solvers/network';
import { networkOf } from '../../src/core/solvers/network/inventory';
import { ratedBridges, seed } from './maryland';

const START_YEAR = 2018;

export interface RatedCase {
  readonly horizonYears: number;
  /** One of these two. */
  readonly dollarsPerM2?: number;
  readonly dollars?: number;
  readonly countyCode?: string;
  /** This many decks drawn from Maryland's, each with an area of its own. */
  readonly decks?: number;
}

function starter(file: string): unknown {
  const {
    name: _name,
    note: _note,
    source: _source,
    assumptions: _assumptions,
    ...content
  } = seed(`us-starter/${file}`);
  return content;
}

/** Maryland's rated concrete decks on `us-starter`, with a tail of ten years, no threshold and no deck set aside. */
export async function ratedNetwork(samples: string, planned: RatedCase): Promise<Network> {
  const { horizonYears, dollarsPerM2 = 0, dollars = 0, countyCode, decks: count } = planned;
  const all = (await ratedBridges(samples)).filter((bridge) => bridge.countyCode === (countyCode ?? bridge.countyCode));
  const random = new Random(1);
  const bridges = count ? Array.from({ length: count }, () => all[random.below(all.length)]) : all;
  const decks = bridges.map(({ key, deckArea, deckYear, yearBuilt, inspections }) => ({
    key,
    deckArea: deckArea! * (count ? 0.75 + 0.5 * random.fraction() : 1),
    deckYear: deckYear ?? yearBuilt,
    condition: conditionsOn(NBI_SCALE, inspections)[0],
    model: 0,
    weight: 1,
  }));
  return networkOf({
    ...{ decks, horizonYears, startYear: START_YEAR, tailYears: 10 },
    costs: costTableSchema.parse(starter('cost-table.json')),
    models: [transitionModelSchema.parse(starter('transition-model.json'))],
    budgets: [dollars + dollarsPerM2 * decks.reduce((total, { deckArea }) => total + deckArea, 0)],
  }).network;
}
