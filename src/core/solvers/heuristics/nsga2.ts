import type { Solver } from '../solver';
import { Individual, selectSurvivors } from './ranking';
import { Search } from './search';
import { nsga2SettingsSchema, type Nsga2Settings } from './settings';

/** TUNED mates a plan with one within this share of the population on either side, in order of cost. */
const MATING_REACH = 0.05;

/** NSGA-II (Deb et al., 2002). The preset chooses how a child is bred; ranking and survival are the same in both. */
class Population {
  /** Cheapest first. */
  private parents: Individual[];
  private children: Individual[];

  constructor(
    private readonly search: Search,
    private readonly settings: Nsga2Settings,
  ) {
    const create = (): Individual[] =>
      Array.from({ length: settings.populationSize }, () => new Individual(search.horizonYears));
    const first = create();
    search.populate(first);
    [this.parents] = selectSurvivors(first, first.length);
    this.children = create();
  }

  advance(): void {
    const tuned = this.settings.preset === 'TUNED';
    for (const child of this.children) {
      if (tuned) this.breedTuned(child.actions);
      else this.breedAsInPaper(child.actions);
      this.search.score(child);
    }
    [this.parents, this.children] = selectSurvivors(this.parents.concat(this.children), this.parents.length);
  }

  /** One-point crossover of two tournament winners, then mutation year by year. */
  private breedAsInPaper(child: Uint8Array): void {
    const { random, variation } = this.search;
    child.set(this.parents[this.tournament()].actions);
    if (random.chance(this.settings.crossoverProbability)) {
      const mate = this.parents[this.tournament()].actions;
      for (let year = 1 + random.below(child.length - 1); year < child.length; year++) child[year] = mate[year];
    }
    variation.mutateYears(child, this.settings.mutationProbability);
  }

  /** Two-point crossover of a tournament winner with a neighbour, then a move. */
  private breedTuned(child: Uint8Array): void {
    const { random, variation } = this.search;
    const { parents } = this;
    const index = this.tournament();
    const parent = parents[index].actions;
    const mate = parents[random.near(index, Math.ceil(MATING_REACH * parents.length), parents.length)].actions;
    child.set(parent);
    if (random.chance(this.settings.crossoverProbability)) {
      const a = random.below(child.length + 1);
      const b = random.below(child.length + 1);
      for (let year = Math.min(a, b), end = Math.max(a, b); year < end; year++) child[year] = mate[year];
    }
    variation.moveIfDue(child, this.settings.mutationProbability, parent, mate);
  }

  /** The position of the better of two parents drawn at random. */
  private tournament(): number {
    const { parents } = this;
    const first = this.search.random.below(parents.length);
    const second = this.search.random.below(parents.length);
    const a = parents[first];
    const b = parents[second];
    return a.rank < b.rank || (a.rank === b.rank && a.crowding >= b.crowding) ? first : second;
  }
}

export const nsga2Solver: Solver<Nsga2Settings> = {
  version: 1,
  settingsSchema: nsga2SettingsSchema,
  solve(problem, settings, context) {
    const search = new Search(problem, settings, context);
    const population = new Population(search, settings);
    return search.run(() => population.advance());
  },
};
