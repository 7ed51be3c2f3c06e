import type { Solver } from '../solver';
import type { Candidate } from './candidate';
import { flyByStretches, flyByYears, Particle } from './flight';
import { leastDominating, spreadAlong } from './leaders';
import { Search } from './search';
import { mopsoSettingsSchema, type MopsoSettings } from './settings';

/** TUNED draws a particle's leader from this many archive members on either side of its station. */
const LEADER_REACH = 3;

/** Multi-objective particle swarm optimisation. The preset chooses the leaders, the flight and the mutation. */
class Swarm {
  private readonly particles: Particle[];

  constructor(
    private readonly search: Search,
    private readonly settings: MopsoSettings,
  ) {
    this.particles = Array.from({ length: settings.populationSize }, () => new Particle(search.horizonYears));
    search.populate(this.particles);
    if (settings.preset === 'TUNED') this.particles.sort((a, b) => a.npvc - b.npvc);
    for (const particle of this.particles) particle.best.copy(particle);
  }

  advance(): void {
    const { search } = this;
    const leaders = this.chooseLeaders();
    for (let index = 0; index < leaders.length; index++) {
      const particle = this.particles[index];
      const { best } = particle;
      this.move(particle, leaders[index].actions);
      search.score(particle);
      if (particle.dominates(best) || (!best.dominates(particle) && search.random.chance(0.5))) best.copy(particle);
    }
  }

  private move(particle: Particle, leader: Uint8Array): void {
    const { settings } = this;
    const { random, variation } = this.search;
    const { actions, best } = particle;
    if (settings.preset === 'PAPER') {
      flyByYears(particle, leader, settings, random, this.search.actionCount - 1);
      variation.mutateYears(actions, settings.mutationProbability);
    } else {
      flyByStretches(particle, leader, settings, random);
      variation.moveIfDue(actions, settings.mutationProbability, leader, best.actions);
    }
  }

  /** One for each particle. */
  private chooseLeaders(): Candidate[] {
    const { archive, random } = this.search;
    const { particles } = this;
    const { members } = archive;
    if (!members.length) {
      const nearest = particles.reduce((a, b) => (b.best.overspend < a.best.overspend ? b : a)).best;
      return particles.map(() => nearest);
    }
    if (this.settings.preset === 'PAPER') {
      const tied = leastDominating(archive, particles);
      return particles.map(() => tied[random.below(tied.length)]);
    }
    const stations = spreadAlong(members, particles.length, random.fraction());
    return particles.map((_, index) => members[random.near(stations[index], LEADER_REACH, members.length)]);
  }
}

export const mopsoSolver: Solver<MopsoSettings> = {
  version: 1,
  settingsSchema: mopsoSettingsSchema,
  solve(problem, settings, context) {
    const search = new Search(problem, settings, context);
    const swarm = new Swarm(search, settings);
    return search.run(() => swarm.advance());
  },
};
