import { useLoad } from '../shared/query';
import { gql } from '../shared/server';
import { choiceText, type Choice, type Front, type Point } from './front';

export interface PlanYear {
  year: number;
  calendarYear: number;
  cost: number;
  discountedCost: number;
  expectedState: number;
  stateProbabilities: number[];
}

export interface Plan extends Point {
  front: Front;
  peakAnnualCost: number;
  residualValue: number;
  violations: { year: number; message: string }[];
  years: PlanYear[];
}

const EVALUATE = `query ($id: ID!, $schedule: String!) { run(id: $id) { evaluate(schedule: $schedule) {
  npvc spalling schedule peakAnnualCost residualValue violations { year message }
  years { year calendarYear cost discountedCost expectedState stateProbabilities } } } }`;

/** The server scores every schedule, on the front or off it. */
export const usePlan = (choice?: Choice) =>
  useLoad(choice ? choiceText(choice) : '', async (signal): Promise<Plan | null> => {
    if (!choice) return null;
    const { front, schedule } = choice;
    const { run } = await gql<{ run: { evaluate: Omit<Plan, 'front'> } | null }>(
      EVALUATE,
      { id: front.id, schedule },
      signal,
    );
    if (!run) throw new Error(`Run ${front.id} has been deleted.`);
    return { ...run.evaluate, front };
  });
