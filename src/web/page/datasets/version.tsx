import { dateTime } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { KINDS, VERSION_REF, versionHref, type Kind, type Source } from '../shared/provenance';
import { numberColumn, type Column } from '../shared/table';

export const VERSION = graphql(
  `fragment Version on DatasetVersion {
    ...VersionRef note createdAt createdBy assumptions runs(first: 1) { totalCount }
  }`,
  [VERSION_REF],
);
export type Version = ResultOf<typeof VERSION>;

/** What the content of every kind of dataset is given. */
export interface ContentProps {
  name: string;
  version: number;
  sources: readonly Source[];
}

export const kindOf = (slug?: string) => (Object.keys(KINDS) as Kind[]).find((kind) => KINDS[kind].slug === slug);

export const VERSION_COLUMNS: Column<Version>[] = [
  {
    title: 'Name and version',
    value: ({ name, version }) => `${name} v${version}`,
    show: (row) => (
      <a href={versionHref(row)}>
        {row.name} v{row.version}
      </a>
    ),
  },
  { title: 'Note', value: (row) => row.note },
  { title: 'Published', value: (row) => row.createdAt, show: (row) => dateTime(row.createdAt) },
  { title: 'By', value: (row) => row.createdBy },
  numberColumn('Assumptions', (row) => row.assumptions.length),
  numberColumn('Runs', (row) => row.runs.totalCount),
];
