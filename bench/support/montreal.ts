import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../report';
import type { Client } from './service';

const seed = <T>(file: string): T => JSON.parse(fs.readFileSync(path.join(ROOT, 'seeds', file), 'utf8')) as T;

/** The README's run: 50 years at RCP4.5 and 50 mm, by the exact solver. */
const [{ problem }] = seed<{ problem: { bridge: string } }[]>('runs.json');

const USUAL_NAME = 'montreal';

/** Stores that problem's inputs alone, where seeding would also queue jobs. Its bridge and cost table get `name`. */
export async function storeMontreal(gql: Client, name = USUAL_NAME): Promise<void> {
  const { climateScenario, ...model } = seed<{ climateScenario: unknown }>('transition-models/paper-rcp45-50mm.json');
  await gql(
    `mutation ($bridge: BridgeInput!, $costs: CostTableInput!, $model: TransitionModelInput!) {
      saveBridge(input: $bridge) { key } publishCostTable(input: $costs) { name } publishTransitionModel(input: $model) { name }
    }`,
    {
      bridge: { ...seed<{ key: string }[]>('bridges.json').find(({ key }) => key === problem.bridge), key: name },
      costs: { ...seed<object>('cost-tables/montreal.json'), name },
      model,
    },
  );
}

async function optimize<Run>(gql: Client, waitSeconds: number, fields: string, name = USUAL_NAME): Promise<Run> {
  const mutation = `mutation ($problem: ProblemInput!) {
    optimize(waitSeconds: ${waitSeconds}, input: { problem: $problem }) { ${fields} }
  }`;
  return (await gql<{ optimize: Run }>(mutation, { problem: { ...problem, bridge: name, costTable: { name } } }))
    .optimize;
}

export async function queueMontreal(gql: Client, runs: number): Promise<string[]> {
  const ids = [];
  while (ids.length < runs) ids.push((await optimize<{ id: string }>(gql, 0, 'id')).id);
  return ids;
}

/** Waits for the run, and fetches its whole front. */
export async function solveMontreal(gql: Client, name?: string) {
  const run = await optimize<{ id: string; status: string; solveSeconds: number; front: { nodes: object[] } }>(
    gql,
    600,
    'id status solveSeconds front { nodes { npvc spalling schedule } }',
    name,
  );
  if (run.status !== 'SUCCEEDED') throw new Error(`Run ${run.id} is ${run.status}`);
  return run;
}
