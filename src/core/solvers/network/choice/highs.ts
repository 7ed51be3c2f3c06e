import type { ModelData } from 'highs';
import path from 'node:path';
import { createSyncFn } from 'synckit';
import type { Clock } from '../clock';
import type { HighsReply, HighsRequest } from './highs-thread';

/** On these models HiGHS's strong branching, restarts and sub-searches take most of its time and gain little. */
const TUNING = {
  mip_pscost_minreliable: 0,
  mip_allow_restart: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};
/** It stops this near its bound, as a share, or after this many nodes: limits that, unlike time, are the same on every run. */
const LIMITS = { mip_rel_gap: 0.0025, mip_max_nodes: 300 };
/** With less time than this it could only overrun. */
const LEAST_SECONDS = 1;

/** Solves on HiGHS's thread, which starts at the first call, and waits for it. */
export function runHighs(model: ModelData, clock: Clock, start?: HighsRequest['start']): HighsReply {
  if (!clock.has(LEAST_SECONDS)) return { bound: -Infinity };
  const extension = path.extname(__filename);
  // Tests run from the TypeScript source.
  const options = extension === '.ts' ? ({ tsRunner: 'tsx' } as const) : {};
  const solve = createSyncFn<(request: HighsRequest) => HighsReply>(
    path.join(__dirname, `highs-thread${extension}`),
    options,
  );
  const reply = solve({ model, start, options: { ...TUNING, ...LIMITS, time_limit: clock.secondsLeft } });
  // The clock must learn of a solve that it cut short.
  clock.isUp();
  return reply;
}
