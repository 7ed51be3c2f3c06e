import { max, sum } from 'd3';
import { nameOf } from '../shared/provenance';
import { useLoad } from '../shared/query';
import { gql } from '../shared/server';
import { choiceText, hasClimates, solutionId, type Choice, type Front, type Point } from './front';

export interface PlanYear {
  year: number;
  calendarYear: number;
  cost: number;
  discountedCost: number;
  expectedState: number;
  stateProbabilities: number[];
}

export interface Score {
  npvc: number;
  spalling: number;
  peakAnnualCost: number;
  residualValue: number;
  agencyNpvc: number;
  userCost: number | null;
  carbonCost: number | null;
  co2eKg: number | null;
  violations: { year: number; message: string }[];
}
export const SCORE =
  'npvc spalling peakAnnualCost residualValue agencyNpvc userCost carbonCost co2eKg violations { year message }';

type Scored = Score & { years: PlanYear[] };

/** A plan in one climate. */
export interface Outcome extends Scored {
  name: string;
  weight: number;
  regret?: number | null;
}

/** Over several climates, money is the weighted mean, and spalling and the dearest year the worst. */
export interface Plan extends Point, Score {
  front: Front;
  solution?: string;
  outcomes: Outcome[];
}

interface Answer {
  run: { across: { npvc: number; spalling: number; plans: Scored[] } } | null;
  solution?: { outcomes: { regret: number | null }[] } | null;
}

const EVALUATE = `query ($id: ID!, $schedule: String!, $solution: ID! = "", $regret: Boolean!) {
  run(id: $id) { across: evaluateAcross(schedule: $schedule) { npvc spalling
    plans { ${SCORE} years { year calendarYear cost discountedCost expectedState stateProbabilities } } } }
  solution(id: $solution) @include(if: $regret) { outcomes { regret } } }`;

async function loadPlan(choice: Choice, signal: AbortSignal): Promise<Plan> {
  const { front, schedule } = choice;
  const solution = solutionId(choice);
  const variables = { id: front.id, schedule, solution, regret: !!solution && hasClimates(front) };
  const answer = await gql<Answer>(EVALUATE, variables, signal);
  if (!answer.run) throw new Error(`Run ${front.id} has been deleted.`);
  const { npvc, spalling, plans } = answer.run.across;
  const outcomes = front.climates.map(({ transitionModel, weight }, index) => ({
    ...plans[index],
    ...answer.solution?.outcomes[index],
    name: nameOf(transitionModel),
    weight,
  }));
  const mean = (of: (each: Score) => number | null) => sum(outcomes, (each) => each.weight * (of(each) ?? 0));
  const meanIfKnown = (key: 'userCost' | 'carbonCost' | 'co2eKg') =>
    plans[0][key] === null ? null : mean((each) => each[key]);
  return {
    ...{ front, schedule, solution, npvc, spalling, outcomes },
    peakAnnualCost: max(plans, (each) => each.peakAnnualCost)!,
    residualValue: mean((each) => each.residualValue),
    agencyNpvc: mean((each) => each.agencyNpvc),
    userCost: meanIfKnown('userCost'),
    carbonCost: meanIfKnown('carbonCost'),
    co2eKg: meanIfKnown('co2eKg'),
    violations: outcomes.flatMap(({ name, violations }) =>
      violations.map(({ year, message }) => ({ year, message: hasClimates(front) ? `${message} (${name})` : message })),
    ),
  };
}

/** The server scores every schedule, on the front or off it. */
export const usePlan = (choice?: Choice) =>
  useLoad(choice ? choiceText(choice) : '', async (signal) => (choice ? loadPlan(choice, signal) : null));
