import { setTimeout as sleep } from 'node:timers/promises';
import { figure, median, printTable, printTargets } from './report';
import { withServerProcess, type ServerProcess } from './support/server-process';

const PLAN_YEARS = 1_000_000;
const PROBLEM = `{ bridge: "montreal-50mm", costTable: { name: "montreal" }, transitionModel: { name: "paper-rcp45-50mm" },
  startYear: 2009, initialState: [1, 0, 0, 0], annualBudget: 1e6 }`;

async function latencyMs({ gql }: ServerProcess): Promise<number> {
  const started = performance.now();
  await gql('{ bridge(key: "montreal-50mm") { name } }');
  return performance.now() - started;
}

/** Downloads `rows` plan years while another client asks a small question every 20 ms. */
async function download(server: ServerProcess, rows: number) {
  const started = performance.now();
  const latencies: number[] = [];
  let [lines, peakMegabytes, done] = [0, 0, false];
  const probe = (async () => {
    for (; !done; await sleep(20)) {
      latencies.push(await latencyMs(server));
      peakMegabytes = Math.max(peakMegabytes, server.megabytes());
    }
  })();
  for await (const chunk of (await fetch(`${server.url}/tables/plan_years.csv?limit=${rows}`)).body ?? []) {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  }
  const seconds = (performance.now() - started) / 1000;
  done = true;
  await probe;
  if (lines !== rows + 1) throw new Error(`Expected ${rows} rows, got ${lines - 1}`);
  return { rows, seconds, peakMegabytes, medianMs: median(latencies), worstMs: Math.max(...latencies) };
}

export function run(): Promise<void> {
  return withServerProcess({ seed: true }, async (server) => {
    for (let planYears = 0; planYears < PLAN_YEARS;) {
      const { optimize } = await server.gql<{ optimize: { front: { totalCount: number } } }>(
        `mutation { optimize(waitSeconds: 600, input: { problem: ${PROBLEM} }) { front { totalCount } } }`,
      );
      planYears += 50 * optimize.front.totalCount;
    }
    await server.idle();
    await download(server, PLAN_YEARS / 10);
    const [small, large] = [await download(server, PLAN_YEARS / 10), await download(server, PLAN_YEARS)];
    printTable(
      'plan_years.csv from the embedded database',
      ['Rows', 'Seconds', "Server's peak MB", 'Other query, median ms', 'Worst ms'],
      [small, large].map((one) => [
        one.rows,
        figure(one.seconds, 1),
        figure(one.peakMegabytes, 0),
        figure(one.medianMs, 0),
        figure(one.worstMs, 0),
      ]),
    );
    printTargets([
      {
        name: 'Memory, ten times the rows',
        measured: large.peakMegabytes / small.peakMegabytes,
        atMost: 1.25,
        unit: '×',
      },
      {
        name: "Longest wait over the download's time",
        measured: large.worstMs / 1000 / large.seconds,
        atMost: 0.05,
        decimals: 3,
      },
    ]);
  });
}
