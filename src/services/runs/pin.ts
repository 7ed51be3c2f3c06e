import {
  describeUpdate,
  updateCondition,
  type ConditionUpdate,
  type Observation,
} from '../../core/model/condition-update';
import { priceFactor, pricesIn, type CostTable } from '../../core/model/cost-table';
import { parseProblem, type Problem, type State } from '../../core/model/problem';
import { resumeProblem, stateAfter } from '../../core/model/resume';
import { findStartingPoint, type Condition, type StateSource } from '../../core/model/starting-point';
import { matricesFor, type TransitionModel } from '../../core/model/transition-model';
import { fieldError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import { deckWarnings, deckYearOf, type Bridge } from '../bridges/bridges';
import { constraintsOf, DEFAULT_HORIZON_YEARS, type Planning } from './problem-request';
import { societyCosts } from './society';

/** Every figure that a run was worked out from. Later edits reach none of it. */
export interface PinnedProblem {
  readonly problem: Problem;
  readonly startYear: number;
  readonly initialStateSource: StateSource;
  readonly currency?: string;
  readonly deckYear?: number;
  readonly coverMm?: number;
  /** Of the inspection that gave the initial state. */
  readonly conditionYear?: number;
  /** Set when the problem is what was left of another after an inspection. */
  readonly conditionUpdate?: ConditionUpdate;
}

export interface PinnedFigures {
  readonly pinned: PinnedProblem;
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}

export interface StoredDeck {
  readonly bridge: Bridge;
  readonly conditions: readonly Condition[];
  readonly modelledStates?: readonly State[];
}

/** A bridge, prices and a model as the figures of one problem. `field` names the planning input. */
export function pinFigures(
  { bridge, ...history }: StoredDeck,
  costs: CostTable,
  model: TransitionModel,
  planning: Planning,
  field: string,
): PinnedFigures {
  const { deckArea } = bridge;
  if (deckArea === null) {
    throw fieldError(`${field}.bridge`, `the bridge ${quote(bridge.key)} has no deckArea; give it one with saveBridge`);
  }
  const { startYear = new Date().getFullYear(), horizonYears = DEFAULT_HORIZON_YEARS, priceSociety = false } = planning;
  const deckYear = deckYearOf(bridge);
  const start = findStartingPoint({ deckYear, ...history }, model, startYear, planning.initialState);
  const { society, warnings } = societyCosts(costs.society, {
    bridge,
    deckArea,
    priceFactor: priceFactor(costs, startYear),
    priced: priceSociety,
    field,
  });
  const figures = {
    deckArea,
    horizonYears,
    initialState: start.initialState,
    ...matricesFor(model, start.deckAge, horizonYears),
    ...pricesIn(costs, startYear),
    society,
    ...constraintsOf(planning, startYear, horizonYears, field),
  };
  return {
    pinned: {
      problem: parseProblem(figures, field),
      startYear,
      initialStateSource: start.source,
      currency: costs.currency,
      deckYear: deckYear ?? undefined,
      coverMm: bridge.coverMm ?? undefined,
      conditionYear: start.condition?.year,
    },
    warnings: [...deckWarnings(bridge), ...start.warnings, ...warnings],
    assumptions: start.condition?.assumption ? [start.condition.assumption] : [],
  };
}

/** Years of a plan that have passed, and the inspection that ended them. */
export interface Resumption {
  readonly actionsTaken: string;
  readonly observation: Observation;
}

export function resumeFigures(
  { pinned, warnings, assumptions }: PinnedFigures,
  { actionsTaken, observation }: Resumption,
): PinnedFigures {
  const conditionUpdate = updateCondition(stateAfter(pinned.problem, actionsTaken), observation, 'input.inspection');
  const replacedYear = actionsTaken.lastIndexOf('D');
  return {
    pinned: {
      ...pinned,
      problem: resumeProblem(pinned.problem, actionsTaken, conditionUpdate.posterior),
      startYear: observation.year,
      initialStateSource: 'OBSERVED',
      deckYear: replacedYear < 0 ? pinned.deckYear : pinned.startYear + replacedYear,
      conditionYear: observation.year,
      conditionUpdate,
    },
    warnings: [...warnings, ...conditionUpdate.warnings],
    assumptions: [...assumptions, describeUpdate(observation)],
  };
}
