import { dateTime } from '../shared/format';
import { KINDS, VERSION_REF, versionHref, type Source, type VersionRef } from '../shared/provenance';
import { numberColumn, type Column } from '../shared/table';

export interface Version extends VersionRef {
  note: string | null;
  createdAt: string;
  createdBy: string;
  assumptions: string[];
  runs: { totalCount: number };
}
export const VERSION = `${VERSION_REF} note createdAt createdBy assumptions runs(first: 1) { totalCount }`;

/** What the content of every kind of dataset is given. */
export interface ContentProps {
  name: string;
  version: number;
  sources: readonly Source[];
}

export const kindOf = (slug?: string) => Object.values(KINDS).find((kind) => kind.slug === slug);

/** A query of one version, aliased `owner`. */
export const ofVersion = (field: string, selection: string, variables = ''): string =>
  `query ($name: String!, $version: Int, ${variables}) { owner: ${field}(name: $name, version: $version) { ${selection} } }`;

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
