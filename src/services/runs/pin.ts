import { actionsOf, residualValuesOf, respell } from '../../core/model/catalogue';
import {
  describeUpdate,
  updateCondition,
  type ConditionUpdate,
  type Observation,
} from '../../core/model/condition-update';
import { formatMoney } from '../../core/model/constraints';
import { AREA_UNITS, idleTreatmentWarnings, priceFactor, pricesIn, type CostTable } from '../../core/model/cost-table';
import { asPastWork, workOnDeck, type DoneWork, type RecordedWork } from '../../core/model/past-work';
import { parseProblem, type Problem } from '../../core/model/problem';
import { lastReplacement, resumeProblem, stateAfter } from '../../core/model/resume';
import { describeScale, isRated, scaleOf, type Scale } from '../../core/model/scale';
import {
  conditionsOn,
  findStartingPoint,
  staleWarnings,
  type RecordedCondition,
  type StartingPoint,
  type StateSource,
} from '../../core/model/starting-point';
import { refuserAt, requireSize, type State } from '../../core/model/states';
import { matricesFor, type TransitionModel } from '../../core/model/transition-model';
import { fieldError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import { deckYearOf, type Bridge } from '../bridges/bridges';
import { deckAssumptions, deckWarnings, overlayWarnings, ratingWarnings, unusedWarnings } from '../bridges/cautions';
import { constraintsOf, DEFAULT_HORIZON_YEARS, type Planning } from './problem-request';
import { societyCosts } from './society';

/** Every figure that a run was worked out from. Later edits reach none of it. */
export interface PinnedProblem {
  readonly problem: Problem;
  readonly startYear: number;
  readonly initialStateSource: StateSource;
  readonly currency?: string;
  /** Left out for the corrosion scale. */
  readonly scale?: Scale;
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
  /** Warnings that a later inspection ends. */
  readonly untilInspected?: readonly string[];
  readonly assumptions: readonly string[];
}

export interface StoredDeck {
  readonly bridge: Bridge;
  readonly conditions: readonly RecordedCondition[];
  /** Absent from the decks that the first format's runs keep. */
  readonly work?: readonly RecordedWork[];
  readonly modelledStates?: readonly State[];
}

function treatmentAssumptions(
  problem: Problem,
  { areaUnit = 'M2' }: CostTable,
  start: StartingPoint,
  done: readonly DoneWork[],
): string[] {
  const { symbol, squareMetres } = AREA_UNITS[areaUnit];
  const worth = residualValuesOf(problem)
    .map((value) => formatMoney(value * squareMetres))
    .join('; ');
  const since = start.condition ? `the inspection of ${start.condition.year}` : 'it was built';
  const applied =
    start.source === 'GIVEN' ? [] : done.filter(({ year }) => year >= (start.condition?.year ?? -Infinity));
  return [
    problem.treatments &&
      !problem.residualValues &&
      `The cost table gives no residualValues, so what a deck is worth at the end follows from its prices: ${worth} per ${symbol}, from the best state to the worst.`,
    applied.length > 0 &&
      `The deck's condition at the start counts the effect that the cost table gives to the work recorded since ${since}: ${applied.map(({ year, treatment }) => `${treatment.name} in ${year}`).join(', ')}.`,
  ].filter((assumption) => typeof assumption === 'string');
}

/** A bridge, prices and a model of their scale as the figures of one problem. `field` names the planning input. */
export function pinFigures(
  { bridge, conditions, work = [], modelledStates }: StoredDeck,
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
  const scale = scaleOf(costs);
  const { initialState } = planning;
  requireSize(refuserAt(field), ['initialState'], initialState, scale.states.length, `, for ${describeScale(scale)}`);
  const prices = pricesIn(costs, startYear);
  // The paper's actions have no waits, counts or protection for past work to set.
  const {
    done,
    deckYear,
    warnings: unused,
  } = workOnDeck(prices.treatments ? work : [], prices.treatments ?? [], deckYearOf(bridge), startYear);
  const history = { deckYear, conditions: conditionsOn(scale, conditions), done, modelledStates };
  const start = findStartingPoint(history, model, startYear, initialState);
  const { society, warnings } = societyCosts(costs, {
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
    ...prices,
    pastWork: done.length ? asPastWork(done, startYear) : undefined,
    society,
    ...constraintsOf(planning, actionsOf(prices), startYear, horizonYears, field),
  };
  const problem = parseProblem(figures, field);
  return {
    pinned: {
      problem,
      startYear,
      initialStateSource: start.source,
      currency: costs.currency,
      scale: costs.scale,
      deckYear: deckYear ?? undefined,
      coverMm: bridge.coverMm ?? undefined,
      conditionYear: start.condition?.year,
    },
    warnings: [
      ...deckWarnings(bridge),
      ...idleTreatmentWarnings(costs),
      ...ratingWarnings(bridge, conditions),
      ...(prices.treatments && !done.length ? overlayWarnings(bridge) : []),
      ...start.warnings,
      ...unused,
      ...warnings,
    ],
    untilInspected: [
      ...(isRated(scale) ? staleWarnings(start, startYear) : []),
      ...(initialState ? [] : unusedWarnings(scale, conditions, startYear, start.condition)),
    ],
    assumptions: [
      ...(start.condition?.assumption ? [start.condition.assumption] : []),
      ...deckAssumptions(bridge),
      ...treatmentAssumptions(problem, costs, start, done),
    ],
  };
}

/** Years of a plan that have passed, and the inspection that ended them. */
export interface Resumption {
  readonly actionsTaken: string;
  /** What its letters stood for; left out for the paper's. */
  readonly names?: Record<string, string>;
  readonly observation: Observation;
}

export function resumeFigures(
  { pinned, warnings, assumptions }: PinnedFigures,
  { observation, names, ...past }: Resumption,
): PinnedFigures {
  const scale = scaleOf(pinned);
  if (observation.observed.length !== scale.states.length) {
    throw fieldError('costTable', `is on ${describeScale(scale)}, and the inspection of ${observation.year} is not`);
  }
  const actionsTaken = respell(past.actionsTaken, names, pinned.problem, 'costTable');
  const conditionUpdate = updateCondition(stateAfter(pinned.problem, actionsTaken), observation, 'input.inspection');
  const replacedYear = lastReplacement(pinned.problem, actionsTaken);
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
    assumptions: [...assumptions, describeUpdate(observation, scale)],
  };
}
