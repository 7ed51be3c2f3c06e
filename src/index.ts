// The library: plain data in and out. Nothing here loads the database or the server.

export { clipRecord, deriveDeterioration } from './deterioration';
export { calibrate } from './deterioration/calibration';
export { observationsSchema, type Calibration, type Observations } from './deterioration/calibration/observations';
export { deteriorationInputsSchema, type DeteriorationInputs, type DeteriorationRequest } from './deterioration/inputs';
export type { Deterioration } from './deterioration/result';
export { generateWeather, normalsOf } from './deterioration/weather-generator';
export { readFiles, type Reading, type ReadRequest } from './formats/read';
export { ACTION_LETTERS, ACTION_NAMES, countActions, type ActionName } from './model/actions';
export { compareFronts, coverage, hypervolumeRatio } from './model/comparison';
export { DeckwiseError, type ErrorCode } from './model/errors';
export { cheapestUnder, findKnee, paretoFront, safestUnder, type FrontPoint } from './model/front';
export { describeFront, type DescribedPoint } from './model/front-description';
export { evaluatePlan, serviceLife, type Plan, type PlanYear } from './model/plan';
export { parseProblem, type Problem, type State, type Tpm } from './model/problem';
export { ALGORITHMS, solve, type Algorithm, type SolveOptions } from './solvers/solve';
export type { SolverResult } from './solvers/solver';
