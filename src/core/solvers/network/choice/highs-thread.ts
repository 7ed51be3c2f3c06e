// HiGHS loads asynchronously, and solvers are synchronous, so it runs on a thread that the solver waits for.
import loadHighs, { type ModelData } from 'highs';
import { runAsWorker } from 'synckit';

export interface HighsRequest {
  readonly model: ModelData;
  readonly options: Record<string, number | string | boolean>;
  /** The whole variables of a solution to start from. */
  readonly start?: { readonly indices: number[]; readonly values: number[] };
}

export interface HighsReply {
  /** Of the best solution, if there is one. */
  readonly values?: Float64Array;
  /** Infinity when there is no solution, and -Infinity when nothing is proven. */
  readonly bound: number;
}

const FEASIBLE = 2;
const loading = loadHighs();

async function solveWithHighs({ model: data, options, start }: HighsRequest): Promise<HighsReply> {
  const highs = await loading;
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false, ...options });
    if (start) model.setSolution(start);
    model.run();
    if (model.getModelStatus() === highs.constants.modelStatus.infeasible) return { bound: Infinity };
    const bound = Number(model.info.get('mip_dual_bound'));
    return {
      values: model.info.get('primal_solution_status') === FEASIBLE ? model.getSolution().colValue : undefined,
      bound: Number.isFinite(bound) ? bound : -Infinity,
    };
  });
}

runAsWorker(solveWithHighs);
