import { deckWarnings, inspectionsOf, requireBridge, type Bridge } from '../bridges/bridges';
import type { Db } from '../database/client';
import { loadDataset, type DatasetVersion, type LoadedDataset } from '../datasets/versions';
import { ACTION_KEYS } from '../model/actions';
import { priceFactor } from '../model/cost-table';
import { fieldError } from '../model/errors';
import { parseProblem, type Problem } from '../model/problem';
import { findStartingPoint, type Condition, type StateSource } from '../model/starting-point';
import { matricesFor } from '../model/transition-model';
import { quote } from '../model/validation';
import { constraintsOf, DEFAULT_HORIZON_YEARS, type ProblemRequest } from './problem-request';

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

/** The stored data that a request names. */
export interface ProblemSources {
  readonly bridge: Bridge;
  readonly conditions: readonly Condition[];
  readonly costs: LoadedDataset<'COST_TABLE'>;
  readonly model: LoadedDataset<'TRANSITION_MODEL'>;
}

export async function loadSources(db: Db, request: ProblemRequest, field: string): Promise<ProblemSources> {
  const bridge = await requireBridge(db, request.bridge, `${field}.bridge`);
  const [conditions] = await inspectionsOf(db, [bridge.id]);
  const costs = await loadDataset(db, 'COST_TABLE', request.costTable, `${field}.costTable`);
  const model = await loadDataset(db, 'TRANSITION_MODEL', request.transitionModel, `${field}.transitionModel`);
  return { bridge, conditions, costs, model };
}

export function pinProblem(sources: ProblemSources, request: ProblemRequest, field: string): ResolvedProblem {
  const { bridge, conditions, costs, model } = sources;
  if (bridge.deckArea === null) {
    throw fieldError(`${field}.bridge`, `the bridge ${quote(bridge.key)} has no deckArea; give it one with saveBridge`);
  }
  const { startYear = new Date().getFullYear(), horizonYears = DEFAULT_HORIZON_YEARS } = request;
  const deckYear = bridge.deckYear ?? bridge.yearBuilt;
  const start = findStartingPoint({ deckYear, conditions }, model.content, startYear, request.initialState);
  const { unitCosts, discountRates, inflationRate, residualFractions, currency } = costs.content;
  const inflation = priceFactor(costs.content, startYear);
  const figures = {
    deckArea: bridge.deckArea,
    horizonYears,
    initialState: start.initialState,
    ...matricesFor(model.content, start.deckAge, horizonYears),
    unitCosts: ACTION_KEYS.map((action) => unitCosts[action].map((cost) => cost * inflation)),
    discountRates,
    inflationRate,
    residualFractions,
    ...constraintsOf(request, startYear, horizonYears, field),
  };
  return {
    bridge,
    costTable: costs.version,
    transitionModel: model.version,
    pinned: {
      problem: parseProblem(figures, field),
      startYear,
      initialStateSource: start.source,
      currency,
      deckYear: deckYear ?? undefined,
      coverMm: bridge.coverMm ?? undefined,
      conditionYear: start.condition?.year,
    },
    warnings: [...deckWarnings(bridge), ...start.warnings, ...costs.warnings, ...model.warnings],
    assumptions: [
      ...costs.version.assumptions,
      ...model.version.assumptions,
      ...(start.condition?.assumption ? [start.condition.assumption] : []),
    ],
  };
}

export async function resolveProblem(db: Db, request: ProblemRequest, field: string): Promise<ResolvedProblem> {
  return pinProblem(await loadSources(db, request, field), request, field);
}
