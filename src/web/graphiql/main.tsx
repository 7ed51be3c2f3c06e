import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createClient } from 'graphql-sse';
import { createRoot } from 'react-dom/client';
import { EXAMPLES } from './examples';

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string) =>
      new Worker(`${['json', 'graphql'].includes(label) ? label : 'editor'}.js`),
  },
});

// The stream route runs queries and mutations as well. A retry could repeat a mutation.
const client = createClient({ url: '../graphql/stream', retryAttempts: 0 });

createRoot(document.getElementById('app')!).render(
  <GraphiQL
    defaultTabs={EXAMPLES.map((query) => ({ query }))}
    fetcher={({ query, operationName, variables }) =>
      client.iterate({
        query,
        operationName: operationName ?? undefined,
        variables: variables as Record<string, unknown>,
      })
    }
  />,
);
