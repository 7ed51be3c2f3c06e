import { graphql, type Operation, type ResultOf } from '../shared/graphql';
import { VERSION_REF, type Kind } from '../shared/provenance';
import { PAGE_INFO } from '../shared/server';
import type { Listing, Paging } from '../shared/table';
import { VERSION, type Version } from './version';

const DETAILS = graphql(
  `fragment Details on DatasetVersion {
    ...Version source sourceDate contentHash sourceFiles { name } basedOn { ...VersionRef assumptions }
  }`,
  [VERSION, VERSION_REF],
);
export type Details = ResultOf<typeof DETAILS>;

const VERSIONS = graphql(
  `fragment Versions on DatasetVersionConnection { totalCount pageInfo { ...PageInfo } nodes { ...Version } }`,
  [PAGE_INFO, VERSION],
);

const DIFFERENCES = graphql(
  `fragment Differences on DifferenceConnection { totalCount pageInfo { ...PageInfo } nodes { path before after } }`,
  [PAGE_INFO],
);
export type Difference = ResultOf<typeof DIFFERENCES>['nodes'][number];

type OfVersion = { name: string; version?: number };

interface Queries {
  latest: Operation<Listing<Version>, Paging>;
  details: Operation<{ owner: Details | null }, OfVersion>;
  versions: Operation<Listing<Version>, Paging & { name: string }>;
  differences: Operation<Listing<Difference>, Paging & OfVersion & { from: number }>;
}

/** What is asked of every kind of dataset. Each kind has its own fields in the schema, and so its own queries. */
export const QUERIES: Record<Kind, Queries> = {
  CLIMATE_SCENARIO: {
    latest: graphql(
      `query ($first: Int, $after: String) {
        list: climateScenarios(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { ...Version } }
      }`,
      [PAGE_INFO, VERSION],
    ),
    details: graphql(
      `query ($name: String!, $version: Int) { owner: climateScenario(name: $name, version: $version) { ...Details } }`,
      [DETAILS],
    ),
    versions: graphql(
      `query ($first: Int, $after: String, $name: String!) {
        owner: climateScenario(name: $name) { list: versions(first: $first, after: $after) { ...Versions } }
      }`,
      [VERSIONS],
    ),
    differences: graphql(
      `query ($first: Int, $after: String, $name: String!, $version: Int, $from: Int) {
        owner: climateScenario(name: $name, version: $version) {
          list: differences(first: $first, after: $after, from: $from) { ...Differences }
        }
      }`,
      [DIFFERENCES],
    ),
  },
  TRANSITION_MODEL: {
    latest: graphql(
      `query ($first: Int, $after: String) {
        list: transitionModels(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { ...Version } }
      }`,
      [PAGE_INFO, VERSION],
    ),
    details: graphql(
      `query ($name: String!, $version: Int) { owner: transitionModel(name: $name, version: $version) { ...Details } }`,
      [DETAILS],
    ),
    versions: graphql(
      `query ($first: Int, $after: String, $name: String!) {
        owner: transitionModel(name: $name) { list: versions(first: $first, after: $after) { ...Versions } }
      }`,
      [VERSIONS],
    ),
    differences: graphql(
      `query ($first: Int, $after: String, $name: String!, $version: Int, $from: Int) {
        owner: transitionModel(name: $name, version: $version) {
          list: differences(first: $first, after: $after, from: $from) { ...Differences }
        }
      }`,
      [DIFFERENCES],
    ),
  },
  COST_TABLE: {
    latest: graphql(
      `query ($first: Int, $after: String) {
        list: costTables(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { ...Version } }
      }`,
      [PAGE_INFO, VERSION],
    ),
    details: graphql(
      `query ($name: String!, $version: Int) { owner: costTable(name: $name, version: $version) { ...Details } }`,
      [DETAILS],
    ),
    versions: graphql(
      `query ($first: Int, $after: String, $name: String!) {
        owner: costTable(name: $name) { list: versions(first: $first, after: $after) { ...Versions } }
      }`,
      [VERSIONS],
    ),
    differences: graphql(
      `query ($first: Int, $after: String, $name: String!, $version: Int, $from: Int) {
        owner: costTable(name: $name, version: $version) {
          list: differences(first: $first, after: $after, from: $from) { ...Differences }
        }
      }`,
      [DIFFERENCES],
    ),
  },
};
