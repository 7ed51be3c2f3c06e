import { fieldError } from '../plumbing/errors';
import { quote } from '../plumbing/validation';
import {
  ACTION_LABELS,
  ACTION_NAMES,
  ACTION_TITLES,
  keyOfKind,
  PAPER_LETTERS,
  type ActionKey,
  type ActionName,
} from './actions';
import type { Problem } from './problem';
import { sameName } from './scale';
import { pureState } from './states';
import { defaultResidualValues, type Treatment } from './treatment';

/** A treatment, or doing nothing. */
export interface Action extends Omit<Treatment, 'kind'> {
  readonly kind: ActionName;
  /** As it stands inside a sentence. */
  readonly label: string;
}

/** Minor maintenance takes state 3 to 2, and major maintenance states 3 and 4. */
const PAPER_EFFECTS = [undefined, [0, 1, 1, 3], [0, 1, 1, 1], undefined].map((targets) =>
  targets?.map((to) => pureState(4, to)),
);

function paperAction(action: number, unitCosts: number[]): Action {
  const [code, name, kind, label] = [
    PAPER_LETTERS[action],
    ACTION_TITLES[action],
    ACTION_NAMES[action],
    ACTION_LABELS[action],
  ];
  return { code, name, kind, label, unitCosts, fixedCost: 0, effect: PAPER_EFFECTS[action], waitYears: 1 };
}

type Priced = Pick<Problem, 'unitCosts' | 'treatments'>;

/** What can be done in a year, doing nothing first. `unitCosts` stands for the paper's three treatments. */
export function actionsOf({ unitCosts = [], treatments }: Priced): Action[] {
  if (!treatments) return unitCosts.map((costs, action) => paperAction(action, costs));
  const free = treatments[0].unitCosts.map(() => 0);
  return [paperAction(0, free), ...treatments.map((treatment) => ({ ...treatment, label: `"${treatment.name}"` }))];
}

export const lettersOf = ({ treatments }: Priced): string =>
  treatments ? `A${treatments.map(({ code }) => code).join('')}` : PAPER_LETTERS;

/** Each state's worth at the horizon, in year-0 money per m². */
export function residualValuesOf(problem: Priced & Pick<Problem, 'residualValues' | 'residualFractions'>): number[] {
  const { treatments, residualValues, residualFractions = [], unitCosts = [] } = problem;
  if (treatments) return residualValues ?? defaultResidualValues(treatments);
  return residualFractions.map((fraction) => fraction * unitCosts[3][3]);
}

/** How often a schedule takes each kind of action. */
export function countActions(problem: Priced, schedule: string): Record<ActionKey, number> {
  const counts = { doNothing: 0, minorMaintenance: 0, majorMaintenance: 0, replacement: 0 };
  for (const { code, kind } of actionsOf(problem)) counts[keyOfKind(kind)] += schedule.split(code).length - 1;
  return counts;
}

/** The work of a schedule, in order. */
export function workOf(problem: Priced, schedule: string): { year: number; action: Action }[] {
  const [actions, letters] = [actionsOf(problem), lettersOf(problem)];
  return [...schedule.matchAll(/[^A]/g)].map(({ 0: letter, index }) => ({
    year: index,
    action: actions[letters.indexOf(letter)],
  }));
}

/** As "2031 Sealer; 2040 Rigid overlay", or null for a schedule with no work. The `solutions` view has the same. */
export function describeWork(problem: Priced, schedule: string, startYear = 0): string | null {
  return (
    workOf(problem, schedule)
      .map(({ year, action }) => `${startYear + year} ${action.name}`)
      .join('; ') || null
  );
}

/** The name of each letter. */
export const namesOf = (problem: Priced): Record<string, string> =>
  Object.fromEntries(actionsOf(problem).map(({ code, name }) => [code, name]));

const PAPER_NAMES = Object.fromEntries(ACTION_TITLES.map((name, action) => [PAPER_LETTERS[action], name]));

/** A schedule in another catalogue's letters. One letter may be another treatment there, so it goes by the names. */
export function respell(
  schedule: string,
  names: Record<string, string> | undefined,
  to: Priced,
  field: string,
): string {
  const actions = actionsOf(to);
  return schedule.replace(/./g, (letter) => {
    const name = (names ?? PAPER_NAMES)[letter];
    const action = actions.find((one) => sameName(one.name, name));
    if (!action) throw fieldError(field, `has no treatment named ${quote(name)}, which the plan uses`);
    return action.code;
  });
}
