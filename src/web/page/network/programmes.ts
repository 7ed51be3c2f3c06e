import { graphql } from '../shared/graphql';
import { useQuery } from '../shared/query';

const RECENT = graphql(`{ jobs(first: 100, kind: NETWORK_PLAN, status: SUCCEEDED) { nodes { id title } } }`);

/** The latest that have a result, newest first. */
export const useProgrammes = () => useQuery(RECENT, {}).data?.jobs.nodes ?? [];
