import { z } from 'zod';
import { forecastDeck } from '../../core/model/forecast';
import { horizonYearsSchema } from '../../core/model/problem';
import { classSharesOf, isRated, scaleOf } from '../../core/model/scale';
import { conditionsOn, staleWarnings } from '../../core/model/starting-point';
import type { State } from '../../core/model/states';
import { pastPracticeOf } from '../../core/model/transition-model';
import { calendarYearSchema, optional, parseInput, withDefault } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { deckYearOf } from '../bridges/bridges';
import { deckAssumptions, deckWarnings, unusedWarnings } from '../bridges/cautions';
import { datasetRefSchema, loadDataset } from '../datasets/versions';
import { provenanceOf } from '../provenance/provenance';
import { loadDeck } from './resolve';

export const forecastShape = {
  startYear: optional(calendarYearSchema).describe('The first calendar year; this year if omitted.'),
  horizonYears: withDefault(horizonYearsSchema, 30).describe('30 if omitted, at most 150.'),
};

const inputSchema = z.strictObject({ ...forecastShape, bridge: z.string(), transitionModel: datasetRefSchema });

/** A deck with no more work, and under its owner's past practice. With no cost table, recorded work has no known effect. */
export async function forecastBridge(db: Db, input: unknown) {
  const { startYear = new Date().getFullYear(), horizonYears, ...names } = parseInput(inputSchema, input, 'input');
  const { bridge, conditions, work = [] } = await loadDeck(db, names.bridge, 'input.bridge');
  const model = await loadDataset(db, 'TRANSITION_MODEL', names.transitionModel, 'input.transitionModel');
  const scale = scaleOf(model.content);
  const { warnings, modelledStates } = await provenanceOf(db, model.version.id, bridge);
  const history = { deckYear: deckYearOf(bridge), conditions: conditionsOn(scale, conditions) };
  const dated = (states: readonly State[]) =>
    states.map((state, year) => ({
      calendarYear: startYear + year,
      stateProbabilities: state,
      ...classSharesOf(model.content, state),
    }));
  const { start, states } = forecastDeck({ ...history, modelledStates }, model.content, startYear, horizonYears);
  const practice = pastPracticeOf(model.content);
  const isWorkedOn = work.some(({ year }) => year >= (start.condition?.year ?? -Infinity));
  return {
    scale,
    transitionModel: model.version,
    withNoWork: dated(states),
    withPastPractice: practice && dated(forecastDeck(history, practice, startYear, horizonYears).states),
    warnings: [
      ...deckWarnings(bridge),
      ...start.warnings,
      ...unusedWarnings(scale, conditions, startYear, start.condition),
      ...(isRated(scale) ? staleWarnings(start, startYear) : []),
      ...(isWorkedOn ? ['Work recorded since the last inspection is not counted; a run counts it.'] : []),
      ...model.warnings,
      ...warnings,
    ],
    assumptions: [
      ...model.version.assumptions,
      ...[start.condition?.assumption ?? []].flat(),
      ...deckAssumptions(bridge),
    ],
  };
}
