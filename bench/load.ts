import { randomInt } from 'node:crypto';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { figure, median, printTable, printTargets, type Target } from './report';
import { conditions, sized } from './support/conditions';
import { queueMontreal, solveMontreal, storeMontreal } from './support/montreal';
import { copyRun, labelOf, withPostgres } from './support/postgres';
import { withServerProcess, type ServerProcess } from './support/server-process';
import type { Client } from './support/service';

const [FEW_RUNS, MANY_RUNS] = [100, sized(10_000)];
const CLIENTS = 50;
const ROUNDS = 4;
const FIRST_COPY = 3;

const FRONT = 'front(filter: { maxSpalling: 0.3, maxNpvc: 5000000 }) { totalCount nodes { npvc spalling schedule } }';
interface Found {
  front: { totalCount: number; nodes: object[] };
}

/** Ways to reach a front. Only the oldest run is `rare`, which is the worst case for a list that starts at the newest. */
const LOOKUPS = {
  'run(id)': (id: number) => ['($id: ID!)', `run(id: $id) { ${FRONT} }`, { id }],
  'runs(label)': (id: number) => [
    '($label: String)',
    `runs(label: $label) { nodes { ${FRONT} } }`,
    { label: labelOf(id) },
  ],
  'runs(bridge), newest': () => [
    '',
    `runs(bridge: "montreal", status: SUCCEEDED, first: 1) { nodes { ${FRONT} } }`,
    {},
  ],
  'runs(bridge), oldest': () => ['', `runs(bridge: "rare", first: 1) { nodes { ${FRONT} } }`, {}],
  'runs(costTable), newest': () => [
    '',
    `runs(costTable: "montreal", status: SUCCEEDED, first: 1) { nodes { ${FRONT} } }`,
    {},
  ],
  'runs(costTable), oldest': () => ['', `runs(costTable: "rare", first: 1) { nodes { ${FRONT} } }`, {}],
} satisfies Record<string, (id: number) => [parameters: string, field: string, variables: object]>;
type Lookup = keyof typeof LOOKUPS;
const LOOKUP_NAMES = Object.keys(LOOKUPS) as Lookup[];

/** A database whose runs have the ids from 1 to `runs`. Those from FIRST_COPY on are copies. */
interface Store {
  readonly url: string;
  readonly runs: number;
}

const serving = <T>(url: string, work: (server: ServerProcess) => Promise<T>, environment = {}): Promise<T> =>
  withServerProcess({ environment: { DATABASE_URL: url, ...environment } }, work);

async function fill(url: string, runs: number): Promise<Store> {
  const { id, front } = await serving(url, async ({ gql }) => {
    await storeMontreal(gql, 'rare');
    await solveMontreal(gql, 'rare');
    await storeMontreal(gql);
    return solveMontreal(gql);
  });
  await copyRun(url, id, FIRST_COPY, runs);
  console.log(`Stored ${runs} runs of ${front.nodes.length} plans each.`);
  return { url, runs };
}

/** Milliseconds to get a filtered front, of a run drawn at random so that no cache of one run flatters it. */
async function frontMs(gql: Client, { runs }: Store, lookup: Lookup = 'run(id)'): Promise<number> {
  const [parameters, field, variables] = LOOKUPS[lookup](randomInt(FIRST_COPY, runs + 1));
  const started = performance.now();
  const { found } = await gql<{ found: Found | { nodes: Found[] } }>(
    `query ${parameters} { found: ${field} }`,
    variables,
  );
  const milliseconds = performance.now() - started;
  const { nodes, totalCount } = ('nodes' in found ? found.nodes[0] : found).front;
  if (!totalCount || nodes.length !== totalCount)
    throw new Error(`${lookup} gave ${nodes.length} of ${totalCount} plans`);
  return milliseconds;
}

async function repeat<T>(times: number, work: () => Promise<T>): Promise<T[]> {
  const results = [];
  while (results.length < times) results.push(await work());
  return results;
}

const p99 = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(0.99 * values.length) - 1];

async function growth(few: Store, many: Store): Promise<Target[]> {
  const medians = await serving(few.url, (small) =>
    serving(many.url, async (large) => {
      const rows = [];
      for (const lookup of LOOKUP_NAMES) {
        // In turns, so that a change in the machine's load falls on both.
        const pair = async () => [await frontMs(small.gql, few, lookup), await frontMs(large.gql, many, lookup)];
        await repeat(sized(100), pair);
        const pairs = await repeat(sized(300), pair);
        rows.push({ lookup, fewMs: median(pairs.map(([ms]) => ms)), manyMs: median(pairs.map(([, ms]) => ms)) });
      }
      return rows;
    }),
  );
  printTable(
    `A filtered front, median ms ${conditions()}`,
    ['Found by', `${few.runs} runs`, `${many.runs} runs`],
    medians.map(({ lookup, fewMs, manyMs }) => [lookup, figure(fewMs, 1), figure(manyMs, 1)]),
  );
  return medians.map(({ lookup, fewMs, manyMs }) => ({
    name: `${lookup}, ${many.runs} runs over ${few.runs}`,
    measured: manyMs / fewMs,
    atMost: 2,
    unit: '×',
  }));
}

/** Latencies with every thread solving and storing runs. Time spent topping up the queue is not counted. */
async function whileSolving({ gql, idle }: ServerProcess, store: Store, threads: number, samples: number) {
  const latencies: number[] = [];
  const waiting = async () =>
    (await gql<{ jobs: { totalCount: number } }>('{ jobs(status: QUEUED) { totalCount } }')).jobs.totalCount;
  await queueMontreal(gql, threads);
  while (latencies.length < samples) {
    await queueMontreal(gql, 3 * threads - (await waiting()));
    const batch = await repeat(10, () => frontMs(gql, store));
    // With none left waiting, a thread may have stood idle.
    if (await waiting()) latencies.push(...batch);
  }
  await idle();
  return latencies;
}

async function busySolvers(store: Store): Promise<Target[]> {
  const cores = os.availableParallelism();
  const rows = [];
  for (const threads of new Set([Math.max(1, cores - 1), cores])) {
    const samples = sized(2000) / ROUNDS;
    const measure = async (server: ServerProcess) => {
      const alone = () => repeat(samples, () => frontMs(server.gql, store));
      await whileSolving(server, store, threads, samples);
      return repeat(ROUNDS, async () => ({
        idle: await alone(),
        busy: await whileSolving(server, store, threads, samples),
      }));
    };
    const rounds = await serving(store.url, measure, { DECKWISE_THREADS: threads });
    rows.push({ threads, idle: rounds.flatMap(({ idle }) => idle), busy: rounds.flatMap(({ busy }) => busy) });
  }
  printTable(
    `run(id) while solvers are busy, ms ${conditions()}`,
    ['Threads', 'Idle median', 'Idle p99', 'Busy median', 'Busy p99'],
    rows.map(({ threads, idle, busy }) => [
      threads,
      ...[median(idle), p99(idle), median(busy), p99(busy)].map((ms) => figure(ms, 1)),
    ]),
  );
  return rows.map(({ threads, idle, busy }) => ({
    name: `p99 busy over idle, solving on ${threads} of ${cores} cores`,
    measured: p99(busy) / p99(idle),
    atMost: 3,
    unit: '×',
  }));
}

async function overhead(store: Store): Promise<Target[]> {
  const timeRuns = ({ gql }: ServerProcess) =>
    repeat(1 + sized(20), async () => {
      const started = performance.now();
      const { solveSeconds } = await solveMontreal(gql);
      return { solveSeconds, addedSeconds: (performance.now() - started) / 1000 - solveSeconds };
    });
  const measured = {
    PostgreSQL: await serving(store.url, timeRuns),
    embedded: await withServerProcess({}, (server) => storeMontreal(server.gql).then(() => timeRuns(server))),
  };
  const rows = Object.entries(measured).map(([database, [first, ...rest]]) => {
    const added = rest.map(({ addedSeconds }) => addedSeconds);
    const solve = median(rest.map(({ solveSeconds }) => solveSeconds));
    return { database, solve, usual: median(added), worst: Math.max(...added), first: first.addedSeconds };
  });
  printTable(
    `optimize, from the request to the whole front, s ${conditions()}`,
    ['Database', 'Solve', 'Added, median', 'Added, worst', 'Added, straight after a start'],
    rows.map(({ database, solve, usual, worst, first }) => [
      database,
      ...[solve, usual, worst, first].map((s) => figure(s, 2)),
    ]),
  );
  return rows.map(({ database, usual }) => ({
    name: `optimize adds, ${database}`,
    measured: usual,
    atMost: 0.5,
    unit: ' s',
  }));
}

/** One client solves run after run, and the others read with no pause. */
async function swarm({ gql, megabytes }: ServerProcess, store: Store, seconds: number) {
  const endMs = performance.now() + 1000 * seconds;
  const tally = { latencies: [] as number[], memory: [] as number[], errors: [] as unknown[], solved: 0 };
  const untilTheEnd = async (work: () => Promise<unknown>) => {
    while (performance.now() < endMs) await work().catch((error: unknown) => tally.errors.push(error));
  };
  const read = async () =>
    tally.latencies.push(await frontMs(gql, store, LOOKUP_NAMES[randomInt(LOOKUP_NAMES.length)]));
  await Promise.all([
    untilTheEnd(() => sleep(200).then(() => tally.memory.push(megabytes()))),
    untilTheEnd(() => solveMontreal(gql).then(() => tally.solved++)),
    ...Array.from({ length: CLIENTS - 1 }, () => untilTheEnd(read)),
  ]);
  return tally;
}

async function manyClients(store: Store): Promise<Target[]> {
  const seconds = sized(60);
  // A fresh heap grows to its working size, which is no leak.
  const [warmUp, { latencies, memory, errors, solved }] = await serving(store.url, async (server) => [
    await swarm(server, store, seconds / 2),
    await swarm(server, store, seconds),
  ]);
  errors.push(...warmUp.errors);
  if (errors.length) console.error(errors[0]);
  const third = Math.floor(memory.length / 3);
  const [early, late] = [median(memory.slice(0, third)), median(memory.slice(-third))];
  printTable(
    `${CLIENTS} clients for ${seconds} s ${conditions()}`,
    ['Fronts a second', 'Median ms', 'p99 ms', 'Runs solved', 'MB, first third', 'MB, last third'],
    [
      [latencies.length / seconds, median(latencies), p99(latencies), solved, early, late].map((value) =>
        figure(value, 0),
      ),
    ],
  );
  return [
    { name: `Errors of ${CLIENTS} clients`, measured: errors.length, atMost: 0, decimals: 0 },
    { name: 'Memory, last third over first', measured: late / early, atMost: 1.1, unit: '×' },
  ];
}

export function run(): Promise<void> {
  return withPostgres(async (newDatabase) => {
    const [few, many] = [await fill(await newDatabase(), FEW_RUNS), await fill(await newDatabase(), MANY_RUNS)];
    printTargets([
      ...(await growth(few, many)),
      ...(await busySolvers(many)),
      ...(await overhead(many)),
      ...(await manyClients(many)),
    ]);
  });
}
