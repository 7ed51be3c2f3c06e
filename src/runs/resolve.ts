import { deckWarnings, deckYearOf, inspectionsOf, requireBridge, type Bridge } from '../bridges/bridges';
import type { Db } from '../database/client';
import { loadDataset, type DatasetVersion } from '../datasets/versions';
import { provenanceOf } from '../derivations/provenance';
import { ACTION_KEYS } from '../model/actions';
import { priceFactor, type CostTable } from '../model/cost-table';
import { fieldError } from '../model/errors';
import { parseProblem, type Problem, type State } from '../model/problem';
import { findStartingPoint, type Condition, type StateSource } from '../model/starting-point';
import { matricesFor, type TransitionModel } from '../model/transition-model';
import { quote } from '../model/validation';
import { constraintsOf, DEFAULT_HORIZON_YEARS, type Planning, type ProblemRequest } from './problem-request';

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
}

export interface ResolvedProblem {
  readonly bridge: Bridge;
  readonly costTable: DatasetVersion;
  readonly transitionModel: DatasetVersion;
  readonly pinned: PinnedProblem;
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}

export interface StoredDeck {
  readonly bridge: Bridge;
  readonly conditions: readonly Condition[];
  readonly modelledStates?: readonly State[];
}

export interface PinnedFigures {
  readonly pinned: PinnedProblem;
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}

/** A bridge, prices and a model as the figures of one problem. `field` names the planning input. */
export function pinFigures(
  { bridge, ...history }: StoredDeck,
  costs: CostTable,
  model: TransitionModel,
  planning: Planning,
  field: string,
): PinnedFigures {
  if (bridge.deckArea === null) {
    throw fieldError(`${field}.bridge`, `the bridge ${quote(bridge.key)} has no deckArea; give it one with saveBridge`);
  }
  const { startYear = new Date().getFullYear(), horizonYears = DEFAULT_HORIZON_YEARS } = planning;
  const deckYear = deckYearOf(bridge);
  const start = findStartingPoint({ deckYear, ...history }, model, startYear, planning.initialState);
  const { unitCosts, discountRates, inflationRate, residualFractions, currency } = costs;
  const inflation = priceFactor(costs, startYear);
  const figures = {
    deckArea: bridge.deckArea,
    horizonYears,
    initialState: start.initialState,
    ...matricesFor(model, start.deckAge, horizonYears),
    unitCosts: ACTION_KEYS.map((action) => unitCosts[action].map((cost) => cost * inflation)),
    discountRates,
    inflationRate,
    residualFractions,
    ...constraintsOf(planning, startYear, horizonYears, field),
  };
  return {
    pinned: {
      problem: parseProblem(figures, field),
      startYear,
      initialStateSource: start.source,
      currency,
      deckYear: deckYear ?? undefined,
      coverMm: bridge.coverMm ?? undefined,
      conditionYear: start.condition?.year,
    },
    warnings: [...deckWarnings(bridge), ...start.warnings],
    assumptions: start.condition?.assumption ? [start.condition.assumption] : [],
  };
}

export async function loadDeck(db: Db, key: string, field: string): Promise<StoredDeck> {
  const bridge = await requireBridge(db, key, field);
  return { bridge, conditions: (await inspectionsOf(db, [bridge.id]))[0] };
}

export async function resolveProblem(db: Db, request: ProblemRequest, field: string): Promise<ResolvedProblem> {
  const deck = await loadDeck(db, request.bridge, `${field}.bridge`);
  const costs = await loadDataset(db, 'COST_TABLE', request.costTable, `${field}.costTable`);
  const model = await loadDataset(db, 'TRANSITION_MODEL', request.transitionModel, `${field}.transitionModel`);
  const { warnings: inherited, modelledStates } = await provenanceOf(db, model.version.id, deck.bridge);
  const { pinned, warnings, assumptions } = pinFigures(
    { ...deck, modelledStates },
    costs.content,
    model.content,
    request,
    field,
  );
  return {
    bridge: deck.bridge,
    costTable: costs.version,
    transitionModel: model.version,
    pinned,
    warnings: [...new Set([...warnings, ...costs.warnings, ...model.warnings, ...inherited])],
    assumptions: [...costs.version.assumptions, ...model.version.assumptions, ...assumptions],
  };
}
