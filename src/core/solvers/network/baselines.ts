import { DO_NOTHING, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { Deck } from '../../model/evaluator';
import { columnOf, type Column } from './column';
import { spallingInTail, startOf, sum, type Group } from './groups';
import type { BaselineRule } from './result';
import type { Task } from './task';

/** Work that a deck could have this year, against doing nothing. */
interface Project {
  readonly deck: number;
  readonly action: number;
  readonly extraCost: number;
  /** The fall in the objective, if the deck gets no later work but what is committed. */
  readonly benefit: number;
}

interface Candidate {
  readonly projects: readonly Project[];
  /** The deck's spalled share, times its weight. */
  readonly spalling: number;
}

/** Chooses a year's projects, at most one for each deck, for no more than `money`. */
type Rule = (candidates: readonly Candidate[], money: number) => Iterable<Project>;

const ratio = (benefit: number, cost: number): number => (cost > 0 ? benefit / cost : Number.MAX_VALUE);
const byRatio = (a: Project, b: Project): number =>
  ratio(b.benefit, b.extraCost) - ratio(a.benefit, a.extraCost) || b.benefit - a.benefit;

const worstFirst: Rule = (candidates, money) => {
  const chosen = new Map<number, Project>();
  const ranked = candidates.toSorted((a, b) => b.spalling - a.spalling);
  // Minor maintenance mends no spalling, so it gets only the money that the repairs leave.
  for (const minor of [false, true]) {
    for (const { projects, spalling } of ranked) {
      if (chosen.has(projects[0].deck)) continue;
      const suits = ({ action }: Project): boolean => minor || (action !== MINOR_MAINTENANCE && spalling > 0);
      const [project] = projects.filter((one) => suits(one) && one.extraCost <= money).sort(byRatio);
      if (!project) continue;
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
    let last = { benefit: 0, extraCost: 0 };
    let left = projects.filter(({ extraCost }) => extraCost <= money);
    while (left.length) {
      const added = left.map((one) => ratio(one.benefit - last.benefit, one.extraCost - last.extraCost));
      const best = Math.max(...added);
      const project = left[added.indexOf(best)];
      steps.push({ project, ratio: best });
      last = project;
      left = left.filter(({ benefit }) => benefit > project.benefit);
    }
  }
  const chosen = new Map<number, Project>();
  // What a large project leaves unspent may still buy a deck one that was not among its steps.
  const ranked = steps.sort((a, b) => b.ratio - a.ratio).map(({ project }) => project);
  for (const project of [...ranked, ...candidates.flatMap(({ projects }) => projects).sort(byRatio)]) {
    const held = chosen.get(project.deck);
    const cost = project.extraCost - (held?.extraCost ?? 0);
    if (cost > money || project.benefit <= (held?.benefit ?? 0)) continue;
    chosen.set(project.deck, project);
    money -= cost;
  }
  return chosen.values();
};

const RULES: Record<BaselineRule, Rule> = { WORST_FIRST: worstFirst, BENEFIT_COST: benefitCost };

const scratch = new Deck();

/** The spalled share summed over the year ends from `year` on, with `action` now and then committed work alone. */
function spallingAfter(group: Group, deck: Deck, year: number, action: number): number {
  scratch.copy(deck);
  let spalling = 0;
  for (let later = year; later < group.committed.length; later++) {
    group.evaluator.advance(scratch, later, later === year ? action : group.committed[later]);
    spalling += scratch.q[3];
  }
  return spalling + spallingInTail(group, scratch);
}

function projectsFor(task: Task, deck: number, state: Deck, year: number): Project[] {
  const group = task.groups[deck];
  const area = task.areas[deck];
  const untreated = spallingAfter(group, state, year, DO_NOTHING);
  const projects: Project[] = [];
  for (let action = MINOR_MAINTENANCE; action <= REPLACEMENT; action++) {
    const cost = group.evaluator.cost(state, action);
    if (!(group.masks[year] & (1 << action)) || cost > (group.ownLimits?.[year] ?? Infinity)) continue;
    const benefit = area * group.weight * (untreated - spallingAfter(group, state, year, action));
    const extraCost = area * (cost - group.evaluator.cost(state, DO_NOTHING));
    if (benefit > 0) projects.push({ deck, action, benefit, extraCost });
  }
  return projects;
}

/** Follows a rule year by year, paying for committed work first. It overspends only if that alone does. */
export function followRule(task: Task, rule: BaselineRule): Column[] {
  const { groups, areas, limits } = task;
  const states = groups.map((group) => startOf(group));
  const schedules = groups.map(({ committed }) => Array.from(committed));
  const readyYears = groups.map(() => 0);
  limits.forEach((limit, year) => {
    const due = sum(
      states.map((state, deck) => areas[deck] * groups[deck].evaluator.cost(state, schedules[deck][year])),
    );
    const candidates = states.flatMap((state, deck) => {
      if (year < readyYears[deck] || schedules[deck][year] !== DO_NOTHING) return [];
      const projects = projectsFor(task, deck, state, year);
      return projects.length ? [{ projects, spalling: groups[deck].weight * state.q[3] }] : [];
    });
    for (const { deck, action } of RULES[rule](candidates, limit - due)) schedules[deck][year] = action;
    states.forEach((state, deck) => {
      const action = schedules[deck][year];
      groups[deck].evaluator.advance(state, year, action);
      if (action !== DO_NOTHING) readyYears[deck] = year + groups[deck].spacingYears;
    });
  });
  return schedules.map((actions, deck) => columnOf(groups[deck], actions));
}
