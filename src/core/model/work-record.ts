import { counted } from '../plumbing/counted';
import { DO_NOTHING } from './actions';
import { actionsOf, lettersOf, type Action } from './catalogue';
import type { Violation } from './constraints';
import type { Problem } from './problem';

const times = (count: number): string => (count === 1 ? 'once' : count === 2 ? 'twice' : `${count} times`);

/** The work done so far, as far as it limits later work: the wait, and how often each treatment was used. Mutable. */
export class WorkRecord {
  readonly actions: readonly Action[];
  /** For each action, the years until the next work: its own wait, or the problem's least spacing. */
  readonly waitYears: readonly number[];
  /** Since the last replacement; for a replacement, within the plan. */
  readonly uses: number[];
  /** The first plan year open to more work. */
  readyYear = -Infinity;
  private lastYear = -Infinity;
  private lastAction = DO_NOTHING;
  private readonly maxTimes: readonly number[];
  private readonly isReplacement: readonly boolean[];

  /** Starts at year 0, after the problem's past work. */
  constructor(private readonly problem: Problem) {
    this.actions = actionsOf(problem);
    this.waitYears = this.actions.map(({ waitYears }) => Math.max(waitYears, problem.minYearsBetweenActions ?? 1));
    this.maxTimes = this.actions.map(({ maxTimes }) => maxTimes ?? Infinity);
    this.isReplacement = this.actions.map(({ kind }) => kind === 'REPLACEMENT');
    this.uses = this.actions.map(() => 0);
    const letters = lettersOf(problem);
    for (const { year, action } of problem.pastWork ?? []) this.add(year, letters.indexOf(action));
  }

  clone(): WorkRecord {
    return Object.assign(Object.create(WorkRecord.prototype) as WorkRecord, this, { uses: [...this.uses] });
  }

  copy(other: WorkRecord): void {
    this.readyYear = other.readyYear;
    this.lastYear = other.lastYear;
    this.lastAction = other.lastAction;
    for (let action = 0; action < this.uses.length; action++) this.uses[action] = other.uses[action];
  }

  add(year: number, action: number): void {
    if (action === DO_NOTHING) return;
    const { uses, isReplacement } = this;
    if (isReplacement[action])
      for (let other = 0; other < uses.length; other++) if (!isReplacement[other]) uses[other] = 0;
    if (year >= 0 || !isReplacement[action]) uses[action]++;
    this.lastYear = year;
    this.lastAction = action;
    this.readyYear = year + this.waitYears[action];
  }

  allows(year: number, action: number): boolean {
    return action === DO_NOTHING || (year >= this.readyYear && this.uses[action] < this.maxTimes[action]);
  }

  /** Why `allows` does not. */
  violations(year: number, action: number, what = this.actions[action].label): Violation[] {
    if (this.allows(year, action)) return [];
    const { lastYear } = this;
    const { minYearsBetweenActions = 1 } = this.problem;
    const { label, waitYears } = this.actions[this.lastAction];
    const when = lastYear < 0 ? `, done ${counted(-lastYear, 'year')} before the plan,` : ` in plan year ${lastYear}`;
    const violations: Violation[] = [];
    if (year - lastYear < minYearsBetweenActions) {
      const message = `${what} follows work${when} by less than ${minYearsBetweenActions} years`;
      violations.push({ year, constraint: 'minYearsBetweenActions', message });
    }
    if (year - lastYear < waitYears) {
      const message = `${what} follows ${label}${when} by less than that treatment's wait of ${waitYears} years`;
      violations.push({ year, constraint: 'waitYears', message });
    }
    if (this.uses[action] >= this.maxTimes[action]) {
      const scope = this.isReplacement[action] ? 'in a plan' : 'on one deck';
      const message = `${what} is allowed ${times(this.maxTimes[action])} ${scope}, and has been done ${times(this.uses[action])}`;
      violations.push({ year, constraint: 'maxTimes', message });
    }
    return violations;
  }
}
