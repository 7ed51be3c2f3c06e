// The library: plain data in and out. Nothing here loads the database or the server.
// Every export is a promise to users, and checks its own arguments: the functions behind it trust their callers.
import { z } from 'zod';
import * as deterioration from './core/deterioration';
import * as calibration from './core/deterioration/calibration';
import * as generator from './core/deterioration/weather-generator';
import type { SourceFile } from './core/formats/family';
import { IMPORT_KINDS, type ImportKind } from './core/formats/kinds';
import { readOptionsSchema } from './core/formats/options';
import * as formats from './core/formats/read';
import * as comparison from './core/model/comparison';
import * as fronts from './core/model/front';
import { describeFront, type DescribedPoint } from './core/model/front-description';
import * as plans from './core/model/plan';
import { horizonYearsSchema, parseProblem, problemSchema } from './core/model/problem';
import { MAX_CLIMATES, weightsSchema } from './core/model/problem-set';
import { MAX_YEARLY_ENTRIES, probabilitySchema } from './core/model/states';
import * as models from './core/model/transition-model';
import type { treatmentSchema } from './core/model/treatment';
import { optional, parseInput } from './core/plumbing/validation';
import * as across from './core/solvers/across';
import * as networks from './core/solvers/network';
import * as solvers from './core/solvers/solve';
import { climateChangesSchema } from './core/weather/climate';
import { climateNormalsSchema, generationSchema, type ClimateNormals } from './core/weather/climate-normals';
import { weatherRecordSchema, type WeatherRecord } from './core/weather/weather';

export type { DeteriorationRequest as DeckInput, Deterioration } from './core/deterioration';
export type { Calibration, ObservationsRequest as ObservationsInput } from './core/deterioration/calibration';
export type { Reading } from './core/formats/read';
export type { FrontComparison } from './core/model/comparison';
export type { Objectives } from './core/model/front';
export type { Plan, PlanYear } from './core/model/plan';
export type { TransitionModel } from './core/model/transition-model';
export { DeckwiseError, type ErrorCode } from './core/plumbing/errors';
export type { SolutionAcross } from './core/solvers/across';
export type { NetworkOptions, NetworkResult } from './core/solvers/network';
export type { ClimateNormals, DescribedPoint as FrontPoint, SourceFile, WeatherRecord };

const MAX_FRONT_POINTS = 1_000_000;

/** Hears the share of the work done, from 0 to 1, and may throw to stop it. */
type OnProgress = (share: number) => void;

const progressSchema = optional(z.custom<OnProgress>((value) => typeof value === 'function', 'must be a function'));
const frontSchema = z.array(z.object({ npvc: z.number(), spalling: z.number() })).max(MAX_FRONT_POINTS);
const climateSchema = z.strictObject({ record: weatherRecordSchema, changes: optional(climateChangesSchema) });
const filesSchema = z
  .array(z.object({ name: z.string(), bytes: z.custom((value) => ArrayBuffer.isView(value), 'must be bytes') }))
  .min(1);
const readingSchema = readOptionsSchema.extend({ kind: optional(z.enum(IMPORT_KINDS)), onProgress: progressSchema });
// The solvers check the values of the first three.
const solvingSchema = z.strictObject({
  algorithm: z.custom<solvers.Algorithm>().optional(),
  settings: z.custom<Partial<solvers.SolverSettings>>().optional(),
  seed: z.custom<number>().optional(),
  onProgress: progressSchema,
});

type AnyProblemInput = z.input<typeof problemSchema>;
/** A problem with the paper's three actions. */
export type ProblemInput = AnyProblemInput & { unitCosts: number[][] };
export type TreatmentInput = z.input<typeof treatmentSchema>;
/** A problem with an agency's own treatments, on any scale. */
export type TreatmentProblemInput = AnyProblemInput & { treatments: TreatmentInput[] };
type NetworkRules = Omit<z.input<typeof networks.networkSchema>, 'decks' | 'common' | 'budgets'>;
export type NetworkInput = NetworkRules & { decks: readonly ProblemInput[]; budgets: number[] };
/** A network of any problems. Each deck may leave out what `common` gives, and a target may stand for the budgets. */
export type TreatmentNetworkInput = NetworkRules & {
  decks: readonly Partial<AnyProblemInput>[];
  common?: Partial<AnyProblemInput>;
  budgets?: number[];
};
export type ClimateInput = z.input<typeof climateSchema>;
export type SolveOptions = z.input<typeof solvingSchema>;
export type ReadOptions = z.input<typeof readingSchema>;

export interface SolveResult extends solvers.Solution {
  /** Cheapest first. */
  readonly front: readonly DescribedPoint[];
}

/** The plans that no other beats on both NPVC and spalling. Blocks its thread. */
export function solve(problem: ProblemInput | TreatmentProblemInput, options: SolveOptions = {}): SolveResult {
  const checked = parseProblem(problem, 'problem');
  const result = solvers.solve(checked, parseInput(solvingSchema, options, 'options'));
  return { ...result, front: describeFront(checked, result.front) };
}

/** One front for a deck in several climates: the weighted mean NPVC against the worst spalling. Blocks its thread. */
export function solveAcross(
  problems: readonly (ProblemInput | TreatmentProblemInput)[],
  options: SolveOptions & { weights?: readonly number[] } = {},
): across.SolutionAcross {
  const checked = parseInput(z.array(problemSchema).min(1).max(MAX_CLIMATES), problems, 'problems');
  return across.solveAcross(
    checked,
    parseInput(solvingSchema.extend({ weights: optional(weightsSchema) }), options, 'options'),
  );
}

/** A schedule for each of many decks under shared budgets, with a lower bound. Blocks its thread. */
export function solveNetwork(
  network: NetworkInput | TreatmentNetworkInput,
  options: networks.NetworkOptions = {},
): networks.NetworkResult {
  parseInput(z.object({ onProgress: progressSchema }), options, 'options');
  const startedAt = Date.now();
  return networks.solveNetwork(networks.parseNetwork(network, 'network'), options, startedAt);
}

/** What a schedule does year by year, and the constraints that it breaks. It has a letter for each year. */
export function evaluatePlan(problem: ProblemInput | TreatmentProblemInput, schedule: string): plans.Plan {
  return plans.evaluatePlan(parseProblem(problem, 'problem'), parseInput(z.string(), schedule, 'schedule'));
}

/** The caller's own objects, from any order. */
function frontOf<T extends fronts.Objectives>(points: readonly T[], name: string): T[] {
  parseInput(frontSchema, points, name);
  return fronts.paretoFront(points);
}

const capOf = (maxSpalling: number): number => parseInput(probabilitySchema, maxSpalling, 'maxSpalling');

/** The cheapest plan at or under a spalling cap, which is a share from 0 to 1. */
export function cheapestUnder<T extends fronts.Objectives>(front: readonly T[], maxSpalling: number): T | undefined {
  return fronts.cheapestUnder(frontOf(front, 'front'), capOf(maxSpalling));
}

/** The safest plan at or under an NPVC. */
export function safestUnder<T extends fronts.Objectives>(front: readonly T[], maxNpvc: number): T | undefined {
  return fronts.safestUnder(frontOf(front, 'front'), parseInput(z.number(), maxNpvc, 'maxNpvc'));
}

/** Hypervolume, coverage, and the difference in cost at a spalling cap. */
export function compareFronts<T extends fronts.Objectives>(
  a: readonly T[],
  b: readonly T[],
  maxSpalling: number,
): comparison.FrontComparison<T> {
  const sides = z.array(z.unknown()).min(1);
  parseInput(z.object({ a: sides, b: sides }), { a, b });
  return comparison.compareFronts(frontOf(a, 'a'), frontOf(b, 'b'), capOf(maxSpalling));
}

/** Reads files of one kind, which is detected unless it is given. */
export async function readFiles<Kind extends ImportKind = ImportKind>(
  files: readonly SourceFile[],
  options: ReadOptions & { kind?: Kind } = {},
): Promise<Extract<formats.Reading, { kind: Kind }>> {
  parseInput(filesSchema, files, 'files');
  const { kind, onProgress, ...rest } = parseInput(readingSchema, options, 'options');
  const reading = await formats.readFiles({ files, kind, options: rest }, onProgress);
  return reading as Extract<formats.Reading, { kind: Kind }>;
}

/** A record's monthly statistics. */
export function normalsOf(record: WeatherRecord): ClimateNormals {
  return generator.normalsOf(parseInput(weatherRecordSchema, record, 'record'));
}

/** Daily weather with the given monthly statistics. Equal arguments give equal records. */
export function generateWeather(normals: ClimateNormals, generation: z.input<typeof generationSchema>): WeatherRecord {
  return generator.generateWeather(
    parseInput(climateNormalsSchema, normals, 'normals'),
    parseInput(generationSchema, generation, 'generation'),
  );
}

/** From weather and a deck to state curves and a transition model. Blocks its thread for seconds. */
export function deriveDeterioration(
  climate: ClimateInput,
  deck: deterioration.DeteriorationRequest,
  onProgress?: OnProgress,
): deterioration.Deterioration {
  return deterioration.deriveDeterioration(
    parseInput(climateSchema, climate, 'climate'),
    deck,
    parseInput(progressSchema, onProgress, 'onProgress'),
  );
}

/** Fits the concrete's kT or D28 to cores or spalling surveys. Blocks its thread for seconds. */
export function calibrate(
  climate: ClimateInput,
  deck: deterioration.DeteriorationRequest,
  observations: calibration.ObservationsRequest,
  onProgress?: OnProgress,
): calibration.Calibration {
  parseInput(z.object({}), deck, 'deck');
  return calibration.calibrate(
    parseInput(climateSchema, climate, 'climate'),
    deck,
    observations,
    parseInput(progressSchema, onProgress, 'onProgress'),
  );
}

/** A problem's `tpms` and `replacementTpms`, for a deck of this age in plan year 0. */
export function matricesFor(
  model: z.input<typeof models.transitionModelSchema>,
  deckAge: number,
  horizonYears: number,
): Pick<ProblemInput, 'tpms' | 'replacementTpms'> {
  return models.matricesFor(
    parseInput(models.transitionModelSchema, model, 'model'),
    parseInput(z.int().min(0).max(MAX_YEARLY_ENTRIES), deckAge, 'deckAge'),
    parseInput(horizonYearsSchema, horizonYears, 'horizonYears'),
  );
}
