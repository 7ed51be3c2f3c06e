import { DO_NOTHING } from '../../model/actions';
import type { Random } from '../../plumbing/random';
import { Candidate } from './candidate';
import type { MopsoSettings } from './settings';

/** A member of MOPSO's swarm. Only the paper's flight uses the position, an unrounded action code a year, and the velocity. */
export class Particle extends Candidate {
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

/** The paper's flight: the usual velocity update in each year, and the position rounded to an action. */
export function flyByYears(
  particle: Particle,
  leader: Uint8Array,
  settings: MopsoSettings,
  random: Random,
  lastAction: number,
): void {
  const { position, velocity, actions } = particle;
  const { inertia, cognitiveWeight, socialWeight, speedLimit } = settings;
  const own = particle.best.actions;
  for (let year = 0; year < actions.length; year++) {
    // Where mutation or repair changed the action, the particle starts from that action.
    const at = ((position[year] + 0.5) | 0) === actions[year] ? position[year] : actions[year];
    // One draw gives both random factors, of 16 bits each.
    const bits = random.bits();
    const pull =
      cognitiveWeight * (bits >>> 16) * (own[year] - at) + socialWeight * (bits & 0xffff) * (leader[year] - at);
    const speed = Math.max(-speedLimit, Math.min(speedLimit, inertia * velocity[year] + pull / 0x10000));
    velocity[year] = speed;
    position[year] = Math.max(DO_NOTHING, Math.min(lastAction, at + speed));
    actions[year] = position[year] + 0.5;
  }
}

/**
 * The tuned flight. Actions are not points on a line, and a cycle of work is only good whole, so the particle takes
 * one stretch of years from its own best plan, takes the next from its leader and keeps the rest. The three lengths
 * are in proportion to the two pulls, each at most the speed limit, and the inertia.
 */
export function flyByStretches(particle: Particle, leader: Uint8Array, settings: MopsoSettings, random: Random): void {
  const { actions } = particle;
  const own = particle.best.actions;
  const ownPull = Math.min(settings.speedLimit, settings.cognitiveWeight * random.fraction());
  const leaderPull = Math.min(settings.speedLimit, settings.socialWeight * random.fraction());
  if (ownPull + leaderPull === 0) return;
  const yearsPerPull = actions.length / (settings.inertia + ownPull + leaderPull);
  const ownYears = Math.round(ownPull * yearsPerPull);
  const movedYears = Math.round((ownPull + leaderPull) * yearsPerPull);
  let year = random.below(actions.length);
  for (let moved = 0; moved < movedYears; moved++) {
    actions[year] = moved < ownYears ? own[year] : leader[year];
    if (++year === actions.length) year = 0;
  }
}
