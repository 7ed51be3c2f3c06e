import { max, sum } from 'd3';
import { graphql, type ResultOf } from '../shared/graphql';
import { nameOf } from '../shared/provenance';
import { useLoad } from '../shared/query';
import { gql } from '../shared/server';
import { choiceText, hasClimates, solutionId, type Choice, type Front, type Point } from './front';

export const SCORE = graphql(`fragment Score on Plan {
  npvc spalling peakAnnualCost residualValue agencyNpvc userCost carbonCost co2eKg workCost discountedWorkCost
  violations { year message }
}`);
export type Score = ResultOf<typeof SCORE>;

const EVALUATE = graphql(
  `query ($id: ID!, $schedule: String!, $solution: ID! = "", $regret: Boolean!) {
    run(id: $id) {
      across: evaluateAcross(schedule: $schedule) {
        npvc spalling
        plans { ...Score years { year calendarYear cost discountedCost expectedState failedShare stateProbabilities } }
      }
    }
    solution(id: $solution) @include(if: $regret) { outcomes { regret } }
  }`,
  [SCORE],
);
type Scored = NonNullable<ResultOf<typeof EVALUATE>['run']>['across']['plans'][number];
export type PlanYear = Scored['years'][number];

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

async function loadPlan(choice: Choice, signal: AbortSignal): Promise<Plan> {
  const { front, schedule } = choice;
  const solution = solutionId(choice);
  const regret = !!solution && hasClimates(front);
  const answer = await gql(EVALUATE, { id: front.id, schedule, solution, regret }, signal);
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
    workCost: mean((each) => each.workCost),
    discountedWorkCost: mean((each) => each.discountedWorkCost),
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
