import { Command } from 'commander';
import { readSettings } from '../app/settings';
import { lazy } from './lazy';
import { dataOption } from './options';
import { stopOnSignal } from './signals';

const FIRST_QUERY =
  '{ runs(label: \\"Montreal RCP4.5 / 50 mm\\") { nodes { status cheapest(maxSpalling: 0.3) { npvc spalling schedule } } } }';

interface ServeOptions {
  readonly port?: string;
  readonly host?: string;
  readonly data?: string;
  readonly threads?: string;
  readonly seed: boolean;
}

async function serve({ data, seed, ...options }: ServeOptions): Promise<void> {
  const settings = readSettings({ ...options, dataDir: data, seed: seed ? undefined : false });
  console.error(settings.databaseUrl ? 'Connecting to PostgreSQL…' : `Opening the database in ${settings.dataDir}…`);
  const service = await lazy.service().startService(settings);
  stopOnSignal(() => service.stop());
  const query = settings.seed ? FIRST_QUERY : '{ bridges { totalCount } }';
  console.log(
    [
      `deckwise is ready at ${service.url}`,
      `  API explorer  ${service.url}/graphiql/`,
      `  GraphQL       ${service.url}/graphql`,
      ...(service.seeded ? ['The Montreal runs are being solved in the background.'] : []),
      'Try:',
      `  curl ${service.url}/graphql -H 'content-type: application/json' -d '{"query": "${query}"}'`,
    ].join('\n'),
  );
}

export const serveCommand = new Command('serve')
  .description('serve the API: on PostgreSQL if DATABASE_URL is set, else on an embedded database')
  .option('--port <port>', 'the port; 0 takes a free one (default: 4000)')
  .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
  .addOption(dataOption())
  .option('--threads <count>', 'jobs worked on at once; 0 leaves them to other processes')
  .option('--no-seed', 'do not load the Montreal case, the us-starter datasets or the example county')
  .action(serve);
