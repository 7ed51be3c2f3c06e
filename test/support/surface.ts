// What programs can depend on, as a flat list of facts. A release records its list, and every later one must hold it.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { COSTS, graphqlClient, storeProblem, TPM } from './client';

export const RELEASES_DIR = path.join(__dirname, '../fixtures/released');

export interface Product {
  /** The checkout, built or not. */
  root: string;
  /** Node's arguments for its command. */
  entry: string[];
  /** Its server, with a thread and an empty database. */
  url: string;
  /** Loads one of its modules, by its path in src/. */
  load: (module: string) => Record<string, never>;
  scratchDir: string;
}

const cli = async ({ root, entry }: Product, ...args: string[]) =>
  (await promisify(execFile)(process.execPath, [...entry, ...args], { cwd: root })).stdout;

/** Every path in a JSON value. A null is left out, since it shows no type. */
function shapeOf(value: unknown, at: string): string[] {
  if (value === null) return [at];
  if (Array.isArray(value)) return value.flatMap((item) => shapeOf(item, `${at}[]`));
  if (typeof value !== 'object') return [at, `${at}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => shapeOf(inner, `${at}.${key}`));
}

async function flagsOf(product: Product, command: string[] = []): Promise<string[]> {
  const help = await cli(product, ...command, '--help');
  const name = ['deckwise', ...command].join(' ');
  const entriesUnder = (title: string) =>
    (new RegExp(`^${title}:\\n((?: .*\\n)+)`, 'm').exec(help)?.[1] ?? '').split(/^ {2}(?=\S)/m).slice(1);
  const facts = [`${name} takes ${/^Usage: .*?\[options\] ?(.*)/.exec(help)![1] || 'no argument'}`];
  for (const entry of entriesUnder('Options')) {
    const [, flags, value] = /^(-[\w, -]*?\w)( [<[]\S+)?(?: {2}|$)/m.exec(entry)!;
    const choices = /\(choices: ("[^"]*",? ?)+/.exec(entry.replace(/\s+/g, ' '))?.[0].match(/"[^"]*"/g) ?? [];
    for (const flag of flags.split(', '))
      facts.push(`${name} ${flag}${value ? ' VALUE' : ''}`, ...choices.map((choice) => `${name} ${flag} ${choice}`));
  }
  for (const inner of entriesUnder('Commands').map((entry) => entry.split(' ')[0]))
    if (inner !== 'help') facts.push(...(await flagsOf(product, [...command, inner])));
  return facts;
}

async function outputsOf(product: Product): Promise<string[]> {
  const { unitCosts, ...rates } = COSTS;
  const costs = [[0, 0, 0, 0], ...Object.values(unitCosts)];
  const problem = { deckArea: 100, horizonYears: 6, tpms: [TPM], unitCosts: costs, ...rates };
  const inputs = { solve: problem, network: { decks: [problem], budgets: [1e5] }, inspect: COSTS };
  const facts: string[] = [];
  for (const [command, input] of Object.entries(inputs)) {
    const file = path.join(product.scratchDir, `${command}.json`);
    fs.writeFileSync(file, JSON.stringify(input));
    const print = (format: string) => cli(product, command, file, '--format', format);
    facts.push(...shapeOf(JSON.parse(await print('json')), `deckwise ${command} prints `));
    if (command === 'inspect') continue;
    const header = (await print('csv')).split(/\r?\n/)[0].split(',');
    facts.push(...header.map((column, index) => `deckwise ${command} prints CSV column ${index}: ${column}`));
  }
  return facts;
}

function exportsOf({ root, load }: Product): string[] {
  const source = fs.readFileSync(path.join(root, 'src/index.ts'), 'utf8');
  const listed = [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) => names.split(','));
  const declared = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  const { exports, bin } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  return [
    ...Object.keys(load('index')).map((name) => `the library exports ${name}`),
    ...[...listed, ...declared].flatMap(
      (name) => /\w+(?=\s*$)/.exec(name)?.map((one) => `the library declares ${one}`) ?? [],
    ),
    ...Object.keys(exports).map((entry) => `the package exports ${entry}`),
    `the command is ${bin.deckwise}`,
    ...Object.values<{ variable: string }>(load('app/settings').SETTINGS).map(({ variable }) => `reads ${variable}`),
  ];
}

async function routesOf({ url }: Product): Promise<string[]> {
  const api = graphqlClient(url);
  const { id } = await api.optimize({ problem: { ...(await storeProblem(api, 'a')), horizonYears: 3 } });
  const facts: string[] = [];
  async function ask(route: string, init: RequestInit = {}) {
    const response = await fetch(url + route.replace(':id', id), init);
    const type = response.headers.get('content-type')?.split(';')[0];
    facts.push(`${init.method ?? 'GET'} ${route} gives ${response.status} ${type}`);
    return response.text();
  }
  const post = (route: string, body: string, headers = {}) => ask(route, { method: 'POST', body, headers });

  for (const route of ['/', '/graphiql/', '/health', '/metrics', '/runs/:id.xlsx']) await ask(route);
  const [query, json] = ['{"query":"{ __typename }"}', { 'content-type': 'application/json' }];
  await post('/graphql', query, json);
  await post('/graphql/stream', query, { ...json, accept: 'text/event-stream' });
  for (const kind of ['cost-table', 'transition-model']) {
    for (const format of ['csv', 'xlsx']) await ask(`/datasets/${kind}/a.${format}`);
    facts.push(...shapeOf(JSON.parse(await ask(`/datasets/${kind}/a.json`)), `/datasets/${kind} gives `));
  }
  const files = {
    auto: JSON.stringify(COSTS),
    'cost-table': JSON.stringify(COSTS),
    'transition-model': JSON.stringify({ tpms: [TPM] }),
    'discount-rates': 'Year,Discount rate (%)\n0,3\n1,3.5\n',
    bridges: 'key,deck area (m2)\nA-1,1200\n',
    weather: 'Date,Min temp (C),Max temp (C)\n2020-01-01,-5,1\n2020-01-02,-4,2\n',
    projection: 'From year,To year,Temperature change (C)\n2041,2070,2.5\n',
  };
  for (const [kind, text] of Object.entries(files)) {
    const answer = await post(`/import/${kind}?dryRun=true`, text, { 'content-type': 'application/octet-stream' });
    facts.push(...shapeOf(JSON.parse(answer), `/import/${kind} gives `));
  }

  // The routes read the SQL views, so these are the views' columns too.
  for (const { name, filters, columns } of JSON.parse(await ask('/tables'))) {
    facts.push(...filters.map((filter) => `the table ${name} filters by ${filter}`));
    facts.push(...columns.map((column, at) => `the view ${name} has column ${at}: ${column.name} ${column.type}`));
    for (const format of ['csv', 'json']) await ask(`/tables/${name}.${format}`);
  }
  return facts;
}

export async function surfaceOf(product: Product): Promise<string[]> {
  const parts = await Promise.all([flagsOf(product), outputsOf(product), routesOf(product)]);
  return [...new Set([...parts.flat(), ...exportsOf(product)])];
}
