import { DO_NOTHING, REPLACEMENT } from '../../model/actions';
import type { Solver } from '../solver';
import { Candidate, sameActions } from './candidate';
import { leastDominating, spreadAlong } from './leaders';
import { Search } from './search';
import { mopsoSettingsSchema, type MopsoSettings } from './settings';

/** TUNED draws a particle's leader from this many archive members on either side of its station. */
const LEADER_REACH = 3;
/** A particle that is on both of its guides and slower than this has stopped, in that year. */
const RESTING_SPEED = 1e-3;

/** A point in [0, 3]^T, which rounds to a schedule. */
class Particle extends Candidate {
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  readonly best: Candidate;

  constructor(horizonYears: number) {
    super(horizonYears);
    this.position = new Float64Array(horizonYears);
    this.velocity = new Float64Array(horizonYears);
    this.best = new Candidate(horizonYears);
  }
}

/** Multi-objective particle swarm optimisation. The preset chooses leaders and mutation; flight is the same in both. */
class Swarm {
  private readonly particles: Particle[];

  constructor(
    private readonly search: Search,
    private readonly settings: MopsoSettings,
  ) {
    this.particles = Array.from({ length: settings.populationSize }, () => new Particle(search.horizonYears));
    search.populate(this.particles);
    if (settings.preset === 'TUNED') this.particles.sort((a, b) => a.npvc - b.npvc);
    for (const particle of this.particles) {
      particle.position.set(particle.actions);
      particle.best.copy(particle);
    }
  }

  advance(): void {
    const { random, variation } = this.search;
    const { preset, mutationProbability } = this.settings;
    const leaders = this.chooseLeaders();
    for (let index = 0; index < leaders.length; index++) {
      const particle = this.particles[index];
      const { actions, best } = particle;
      const leader = leaders[index];
      this.fly(particle, leader.actions);
      if (preset === 'PAPER') variation.mutateYears(actions, mutationProbability);
      else if (
        random.chance(mutationProbability) ||
        sameActions(actions, leader.actions) ||
        sameActions(actions, best.actions)
      ) {
        variation.move(actions);
      }
      this.search.score(particle);
      this.land(particle);
      if (particle.dominates(best) || (!best.dominates(particle) && random.chance(0.5))) best.copy(particle);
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

  private fly({ position, velocity, actions, best }: Particle, leader: Uint8Array): void {
    const { random } = this.search;
    const { inertia, cognitiveWeight, socialWeight, speedLimit } = this.settings;
    const own = best.actions;
    for (let year = 0; year < actions.length; year++) {
      const at = position[year];
      if (at === leader[year] && at === own[year] && Math.abs(velocity[year]) < RESTING_SPEED) continue;
      // One draw gives both random factors, of 16 bits each.
      const bits = random.bits();
      const pull =
        cognitiveWeight * (bits >>> 16) * (own[year] - at) + socialWeight * (bits & 0xffff) * (leader[year] - at);
      const speed = Math.max(-speedLimit, Math.min(speedLimit, inertia * velocity[year] + pull / 0x10000));
      velocity[year] = speed;
      position[year] = Math.max(DO_NOTHING, Math.min(REPLACEMENT, at + speed));
      actions[year] = position[year] + 0.5;
    }
  }

  /** Moves the particle to its schedule in the years that mutation or repair changed. */
  private land({ position, actions }: Particle): void {
    for (let year = 0; year < actions.length; year++) {
      if (((position[year] + 0.5) | 0) !== actions[year]) position[year] = actions[year];
    }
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
