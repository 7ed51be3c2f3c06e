import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type Router } from 'express';
import { GraphQLError, type ExecutionResult } from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/express';
import type { App } from '../app/app';
import { presentGraphqlError } from './errors';
import { createContext, type Context } from './graphql/context';
import { apiSchema } from './graphql/schema';

const MAX_BODY_BYTES = 10 * 1024 * 1024;

/** `/graphql/stream` also runs queries, without Apollo, so whatever guards one route must guard both. */
export async function graphqlRoutes(app: App): Promise<{ router: Router; stop: () => Promise<void> }> {
  const schema = apiSchema();
  const apollo = new ApolloServer<Context>({
    schema,
    logger: app.log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) =>
      error instanceof GraphQLError ? presentGraphqlError(error, app.log).toJSON() : formatted,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();

  const stream = createHandler({
    schema,
    context: () => ({ ...createContext(app) }),
    onNext: (_context, _request, result) => {
      const { errors } = result as ExecutionResult;
      return errors && { ...result, errors: errors.map((error) => presentGraphqlError(error, app.log)) };
    },
  });

  const json = express.json({ limit: MAX_BODY_BYTES });
  const router = express.Router();
  router.all('/graphql/stream', json, stream);
  router.all('/graphql', json, expressMiddleware(apollo, { context: () => Promise.resolve(createContext(app)) }));
  return { router, stop: () => apollo.stop() };
}
