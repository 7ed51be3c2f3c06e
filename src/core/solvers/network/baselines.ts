import { DO_NOTHING } from '../../model/actions';
import { NO_WORK } from '../../model/calendar';
import type { Deck } from '../../model/evaluator';
import type { WorkRecord } from '../../model/work-record';
import { cached } from '../../plumbing/cached';
import { costOf, isFitCost, isOpen, startOf, sum, type Cohort } from './groups';
import { dot } from './kind';
import { isInflated, piecesOpen, type Piece } from './least-size';
import type { BaselineRule } from './result';
import type { Schedules, Task } from './task';

/** Work that a deck could have this year, against doing nothing. */
interface Project {
  readonly deck: number;
  readonly action: number;
  readonly isMinor: boolean;
  readonly extraCost: number;
  /** The fall in the objective, if the deck gets no later work but what is committed, less the aim's charge on its cost. */
  readonly benefit: number;
  readonly ratio: number;
}

interface Candidate {
  /** Best ratio first. */
  readonly projects: readonly Project[];
  /** The deck's failed share, times its weight. */
  readonly failure: number;
}

/** Chooses a year's projects, at most one for each deck, for no more than `money`. */
type Rule = (candidates: readonly Candidate[], money: number) => Iterable<Project>;

const ratioOf = (benefit: number, cost: number): number => (cost > 0 ? benefit / cost : Number.MAX_VALUE);
const byRatio = (a: Project, b: Project): number => b.ratio - a.ratio || b.benefit - a.benefit;

const worstFirst: Rule = (candidates, money) => {
  const chosen = new Map<number, Project>();
  const ranked = candidates.toSorted((a, b) => b.failure - a.failure);
  // Minor maintenance mends little, so it gets only the money that the repairs leave.
  for (const minor of [false, true]) {
    for (const { projects, failure } of ranked) {
      const project = projects.find(
        ({ isMinor, extraCost }) => (minor || (!isMinor && failure > 0)) && extraCost <= money,
      );
      if (!project || chosen.has(project.deck)) continue;
      chosen.set(project.deck, project);
      money -= project.extraCost;
    }
  }
  return chosen.values();
};

/** Incremental benefit over cost: a deck's dearer project is ranked by what it adds to the cheaper one. */
const benefitCost: Rule = (candidates, money) => {
  const steps: { project: Project; ratio: number }[] = [];
  for (const { projects } of candidates) {
    for (let last = { benefit: 0, extraCost: 0 }; ; last = steps[steps.length - 1].project) {
      let step: (typeof steps)[number] | undefined;
      for (const project of projects) {
        if (project.extraCost > money || project.benefit <= last.benefit) continue;
        const ratio = ratioOf(project.benefit - last.benefit, project.extraCost - last.extraCost);
        if (!step || ratio > step.ratio) step = { project, ratio };
      }
      if (!step) break;
      steps.push(step);
    }
  }
  const chosen = new Map<number, Project>();
  const addedCost = (project: Project): number => {
    const held = chosen.get(project.deck);
    return project.benefit > (held?.benefit ?? 0) ? project.extraCost - (held?.extraCost ?? 0) : Infinity;
  };
  const offer = (project: Project): void => {
    if (addedCost(project) > money) return;
    money -= addedCost(project);
    chosen.set(project.deck, project);
  };
  for (const { project } of steps.sort((a, b) => b.ratio - a.ratio)) offer(project);
  // What a large project leaves unspent may still buy a deck one that was not among its steps.
  const left: Project[] = [];
  for (const { projects } of candidates)
    for (const project of projects) if (addedCost(project) <= money) left.push(project);
  left.sort(byRatio).forEach(offer);
  return chosen.values();
};

const RULES: Record<BaselineRule, Rule> = { WORST_FIRST: worstFirst, BENEFIT_COST: benefitCost };

interface Offer {
  readonly action: number;
  readonly benefit: number;
}

/** A schedule up to the start of a year, which all the decks of a cohort that have followed it share. */
class Standing {
  private readonly next: (Standing | undefined)[] = [];
  private open?: readonly Piece[];
  private offered?: Offer[];

  constructor(
    readonly cohort: Cohort,
    readonly actions = cohort.committed,
    readonly year = 0,
    readonly deck: Deck = startOf(cohort),
    private readonly record: WorkRecord = cohort.record,
  ) {}

  /** The work that is allowed now and lowers the objective, with the fall for one m². */
  get offers(): readonly Offer[] {
    const { cohort, year, deck, record } = this;
    const { evaluator } = cohort.kind;
    if (this.offered) return this.offered;
    const offers: Offer[] = [];
    // A year with committed work has no choice.
    if (!(cohort.masks[year] & NO_WORK)) return offers;
    const untreated = this.wearAfter(DO_NOTHING);
    for (let action = 1; action < evaluator.actions.length; action++) {
      if (!isOpen(cohort, deck, record, year, action)) continue;
      const benefit = untreated - this.wearAfter(action);
      if (benefit > 1e-12 * untreated) offers.push({ action, benefit });
    }
    return (this.offered = offers);
  }

  get pieces(): readonly Piece[] {
    return (this.open ??= piecesOpen(this.cohort, this.deck, this.record, this.year));
  }

  after(action: number): Standing {
    return (this.next[action] ??= this.follow(action));
  }

  private follow(action: number): Standing {
    const { cohort, actions, year } = this;
    const deck = cohort.kind.newDeck().copy(this.deck);
    cohort.kind.evaluator.advance(deck, year, action);
    const record = action === DO_NOTHING ? this.record : this.record.clone();
    record.add(year, action);
    return new Standing(
      cohort,
      action === actions[year] ? actions : actions.with(year, action),
      year + 1,
      deck,
      record,
    );
  }

  /** The objective from this year on, with `action` now and then committed work alone. */
  private wearAfter(action: number): number {
    const { kind, committed } = this.cohort;
    const deck = kind.scratchCopy(this.deck);
    const endYear = Math.max(this.year, committed.findLastIndex(Boolean)) + 1;
    let wear = 0;
    for (let year = this.year; year < endYear; year++) {
      kind.evaluator.advance(deck, year, year === this.year ? action : committed[year]);
      wear += dot(deck.q, kind.stateWeights);
    }
    return wear + kind.withNoWork(deck, endYear);
  }
}

function projectsFor({ groups, areas, aim }: Task, deck: number, standing: Standing): Project[] {
  const { offers, deck: state, year } = standing;
  const [group, area] = [groups[deck], areas[deck]];
  const idleCost = costOf(group, state, DO_NOTHING);
  const projects: Project[] = [];
  for (const { action, benefit: fall } of offers) {
    const cost = costOf(group, state, action);
    const extraCost = area * (cost - idleCost);
    const benefit = group.weight * (area * fall - aim.minBenefit * extraCost);
    if (!(benefit > 0 && isFitCost(group, year, action, cost))) continue;
    if (isInflated(group, year, action, () => standing.pieces)) continue;
    const isMinor = group.cohort.kind.evaluator.actions[action].kind === 'MINOR_MAINTENANCE';
    projects.push({ deck, action, isMinor, benefit, extraCost, ratio: ratioOf(benefit, extraCost) });
  }
  return projects.sort(byRatio);
}

/** Follows a rule year by year, paying for committed work first. If time runs out, later years get that alone. */
export function followRule(task: Task, rule: BaselineRule): { schedules: Schedules; isFinished: boolean } {
  const { groups, areas, limits, carry, failedStates } = task;
  const firsts = new Map<Cohort, Standing>();
  let standings = groups.map(({ cohort }) => cached(firsts, cohort, () => new Standing(cohort)));
  firsts.clear();
  const schedules = (): Schedules => standings.map(({ actions }) => actions);
  let left = 0;
  for (const [year, limit] of limits.entries()) {
    if (task.clock.isUp()) return { schedules: schedules(), isFinished: false };
    const actions = groups.map(({ cohort }) => cohort.committed[year]);
    const due = sum(standings.map(({ deck: state }, deck) => areas[deck] * costOf(groups[deck], state, actions[deck])));
    const candidates: Candidate[] = [];
    standings.forEach((standing, deck) => {
      const projects = projectsFor(task, deck, standing);
      if (projects.length)
        candidates.push({ projects, failure: groups[deck].weight * dot(standing.deck.q, failedStates) });
    });
    left = limit + carry * Math.max(0, left) - due;
    for (const { deck, action, extraCost } of RULES[rule](candidates, left)) {
      actions[deck] = action;
      left -= extraCost;
    }
    standings = standings.map((standing, deck) => standing.after(actions[deck]));
  }
  return { schedules: schedules(), isFinished: true };
}
