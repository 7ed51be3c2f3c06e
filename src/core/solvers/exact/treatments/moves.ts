import { DO_NOTHING } from '../../../model/actions';
import { allowedActionMasks } from '../../../model/calendar';
import { NEEDS_MARGIN, NEVER_REPLACED } from '../../../model/evaluator';
import type { ProblemSet } from '../../../model/problem-set';
import { MAX_HORIZON_YEARS, MAX_TREATMENTS } from '../../../model/treatment';
import { WorkRecord } from '../../../model/work-record';
import type { Dynamics } from './dynamics';
import * as fields from './pool';
import type { TailMap } from './tail-map';

// Local copies: imports would be looked up at every use in the loops below.
const { COST, MEMORY, PEAK, TAILS } = fields;
/** The search's figures may differ from the evaluator's by rounding. It errs towards allowing; the evaluator decides. */
const ROUNDING = 1e-12;
const YEARS = MAX_HORIZON_YEARS + 1;
const ACTIONS = MAX_TREATMENTS + 1;

/** What a deck's wear depends on, besides the year. */
interface Memory {
  readonly replacedYear: number;
  readonly protection: number;
  readonly protectedUntil: number;
}

const unpack = (memory: number): Memory => ({
  replacedYear: Math.floor(memory / YEARS / ACTIONS) + NEVER_REPLACED,
  protection: Math.floor(memory / YEARS) % ACTIONS,
  protectedUntil: memory % YEARS,
});

/** An action in a year on decks of one memory, and the wait that follows it. */
export interface Move {
  readonly year: number;
  readonly action: number;
  /** The next year in which it may work, or the horizon. */
  readonly endYear: number;
  readonly memory: number;
  /** Climate by climate, one for each year up to `endYear`. */
  readonly wears: readonly TailMap[];
}

/** The rules of the problem, applied to labels. */
export class Moves {
  readonly masks: Uint16Array;
  readonly labelSize: number;
  private readonly stateCount: number;
  private readonly firstFailedState: number;
  private readonly record: WorkRecord;
  /** The actions that have a limit, in the order of their uses in a label. */
  private readonly limited: readonly number[];
  private readonly firstUse: number;
  /** From this age on, a replaced deck's age changes nothing; -1 where it never does. */
  private readonly lastAge: number;
  /** By year and action: weights on all climates' tails. */
  private readonly presentCosts: Float64Array[][];
  /** By year: fewer uses than this leave more than the remaining years could hold, so they count as this many. */
  private readonly leastUses: number[][];

  constructor(
    private readonly problemSet: ProblemSet,
    private readonly dynamics: readonly Dynamics[],
  ) {
    const { calendar, horizonYears, problems, evaluators } = problemSet;
    const { actions, waitYears } = (this.record = new WorkRecord(calendar));
    this.masks = allowedActionMasks(calendar);
    this.stateCount = evaluators[0].stateCount;
    this.firstFailedState = evaluators[0].firstFailedState;
    this.limited = [...actions.keys()].filter((action) => actions[action].maxTimes !== undefined);
    this.firstUse = TAILS + dynamics.length * this.stateCount;
    this.labelSize = this.firstUse + this.limited.length;
    this.lastAge = Math.max(...problems.map(({ replacementTpms }) => replacementTpms?.length ?? 0)) - 1;
    this.presentCosts = Array.from({ length: horizonYears }, (_, year) =>
      actions.map((_, action) => this.weighted((climate) => dynamics[climate].presentCost(year, action))),
    );
    this.leastUses = Array.from({ length: horizonYears + 1 }, (_, year) =>
      this.limited.map(
        (action) => (actions[action].maxTimes ?? 0) - Math.ceil((horizonYears - year) / waitYears[action]),
      ),
    );
  }

  /** Each climate's weights on its own tails, as weights on a label's that give the weighted mean. */
  weighted(weightsIn: (climate: number) => readonly number[]): Float64Array {
    return Float64Array.from(
      this.problemSet.weights.flatMap((share, climate) => weightsIn(climate).map((weight) => share * weight)),
    );
  }

  /** The deck at the start of year 0. */
  start(): Float64Array {
    const label = new Float64Array(this.labelSize);
    label[MEMORY] = this.pack(0, this.problemSet.evaluators[0].start());
    label.set(
      this.dynamics.flatMap(({ initialTails }) => initialTails),
      TAILS,
    );
    label.set(
      this.limited.map((action) => this.record.uses[action]),
      this.firstUse,
    );
    return label;
  }

  /** `years` overrides the action's wait. */
  move(
    year: number,
    memory: number,
    action: number,
    years = action === DO_NOTHING ? 1 : this.record.waitYears[action],
  ): Move {
    const { kind, protection: given } = this.record.actions[action];
    let { replacedYear, protection, protectedUntil } = unpack(memory);
    if (kind === 'REPLACEMENT') [replacedYear, protectedUntil] = [year, 0];
    if (given) [protection, protectedUntil] = [action, year + given.years];
    const endYear = Math.min(year + years, this.masks.length);
    const wears: TailMap[] = [];
    for (const climate of this.dynamics) {
      for (let at = year; at < endYear; at++)
        wears.push(climate.wear(at, replacedYear, at < protectedUntil ? protection : DO_NOTHING));
    }
    return { year, action, endYear, wears, memory: this.pack(endYear, { replacedYear, protection, protectedUntil }) };
  }

  /** Whether the counts, the needs and the budgets allow the work on the label at `at`. */
  allows(values: Float64Array, at: number, year: number, action: number): boolean {
    const { stateCount, dynamics } = this;
    const { maxTimes } = this.record.actions[action];
    if (maxTimes !== undefined && values[at + this.firstUse + this.limited.indexOf(action)] >= maxTimes) return false;
    for (let climate = 0, tails = at + TAILS; climate < dynamics.length; climate++, tails += stateCount) {
      const { evaluator, costs } = dynamics[climate];
      const { needs } = evaluator.actions[action];
      if (needs && needs.state < stateCount && values[tails + needs.state] > 1 - needs.share + NEEDS_MARGIN + ROUNDING)
        return false;
      if (evaluator.costLimits[year] === Infinity) continue;
      let [cost, size] = [0, 0];
      for (let tail = 0; tail < stateCount; tail++) {
        cost += costs[action][tail] * values[tails + tail];
        size += Math.abs(costs[action][tail] * values[tails + tail]);
      }
      if (cost - ROUNDING * size > evaluator.costLimits[year]) return false;
    }
    return true;
  }

  /** Takes a label through a move, in place. */
  apply(label: Float64Array, { year, action, endYear, memory, wears }: Move): void {
    const { stateCount, dynamics, limited, firstUse } = this;
    if (action !== DO_NOTHING) {
      const costs = this.presentCosts[year][action];
      let cost = 0;
      for (let tail = 0; tail < costs.length; tail++) cost += costs[tail] * label[TAILS + tail];
      label[COST] += cost;
      const { actions } = this.record;
      const isReplacement = actions[action].kind === 'REPLACEMENT';
      for (let use = 0; use < limited.length; use++) {
        if (limited[use] === action) label[firstUse + use]++;
        else if (isReplacement && actions[limited[use]].kind !== 'REPLACEMENT') label[firstUse + use] = 0;
      }
    }
    for (let climate = 0, tails = TAILS, wear = 0; climate < dynamics.length; climate++, tails += stateCount) {
      const effect = dynamics[climate].effects[action];
      if (!effect.isIdentity) effect.improve(label, tails);
      for (let at = year; at < endYear; at++) wears[wear++].wear(label, tails);
      // With no work the failed share only rises, so the last year end has the most.
      if (label[tails + this.firstFailedState] > label[PEAK]) label[PEAK] = label[tails + this.firstFailedState];
    }
    const leastUses = this.leastUses[endYear];
    for (let use = 0; use < limited.length; use++)
      if (label[firstUse + use] < leastUses[use]) label[firstUse + use] = leastUses[use];
    label[MEMORY] = memory;
  }

  /** Leaves out what can no longer matter in `year`, so that more labels share a memory. */
  private pack(year: number, { replacedYear, protection, protectedUntil }: Memory): number {
    const ageMatters = this.lastAge >= 0 && replacedYear !== NEVER_REPLACED;
    const replaced = ageMatters ? Math.max(replacedYear, year - this.lastAge) - NEVER_REPLACED : 0;
    const lasting = protectedUntil > year ? protection * YEARS + Math.min(protectedUntil, this.masks.length) : 0;
    return replaced * ACTIONS * YEARS + lasting;
  }
}
