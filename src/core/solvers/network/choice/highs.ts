import type { ModelData } from 'highs';
import path from 'node:path';
import { createSyncFn, type SynckitOptions } from 'synckit';
import type { Clock } from '../clock';
import type { HighsReply, HighsRequest } from './highs-thread';

/** On these models HiGHS's strong branching, restarts and most sub-searches take most of its time and gain little. */
const TUNING = {
  mip_rel_gap: 0.0025,
  mip_pscost_minreliable: 0,
  mip_allow_restart: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};
/** Large projects need branching, and small ones need packing. A limit on nodes, unlike time, is the same on every run. */
const STEPS = {
  PLACE: { mip_max_nodes: 300, mip_heuristic_run_rens: false },
  PACK: { mip_max_nodes: 30, mip_heuristic_run_rens: true },
};
/** With less time than this it could only overrun. */
const LEAST_SECONDS = 1;

/** Solves on HiGHS's thread, which starts at the first call, and waits for it. */
export function runHighs(
  step: keyof typeof STEPS,
  model: ModelData,
  clock: Clock,
  start?: HighsRequest['start'],
): HighsReply {
  if (!clock.has(LEAST_SECONDS)) return { bound: -Infinity };
  const extension = path.extname(__filename);
  // Tests run from the TypeScript source.
  const options =
    extension === '.ts' ? ({ tsRunner: 'tsx', execArgv: ['--require', 'tsx/cjs'] } satisfies SynckitOptions) : {};
  const solve = createSyncFn<(request: HighsRequest) => HighsReply>(
    path.join(__dirname, `highs-thread${extension}`),
    options,
  );
  const reply = solve({ model, start, options: { ...TUNING, ...STEPS[step], time_limit: clock.secondsLeft } });
  // The clock must learn of a solve that it cut short.
  clock.isUp();
  return reply;
}
