import { z } from 'zod';
import { fieldError } from '../../core/plumbing/errors';
import { nameSchema, optional, parseInput, quote } from '../../core/plumbing/validation';
import { fromJson, Prisma, type Db } from '../../database/client';
import type { Dataset, DatasetVersion as VersionRow } from '../../database/generated/prisma/client';
import { allOf, given, groupBy, type PagedList } from '../../database/lists';
import { numberKey, Pager, textKey, type PageArgs } from '../../database/paging';
import { DATASET_KINDS, type ContentOf, type DatasetKind } from './kinds';

/** Without its content, which for a weather record runs to megabytes. */
export type DatasetVersion = Omit<VersionRow, 'content'>;
export type { Dataset };

export const WITHOUT_CONTENT = { content: true } as const;
const VERSION_COLUMNS = Prisma.raw(
  Object.keys(Prisma.DatasetVersionScalarFieldEnum)
    .filter((column) => column !== 'content')
    .map((column) => `v."${column}"`)
    .join(', '),
);

export const datasetRefSchema = z.strictObject({ name: nameSchema, version: optional(z.int32()) });
export type DatasetRef = z.output<typeof datasetRefSchema>;

/** Without a version number, the latest. */
export function findVersion(db: Db, kind: DatasetKind, ref: unknown): Promise<DatasetVersion | null> {
  const { name, version } = parseInput(datasetRefSchema, ref);
  return db.datasetVersion.findFirst({
    where: { kind, name, version },
    orderBy: { version: 'desc' },
    omit: WITHOUT_CONTENT,
  });
}

export async function requireVersion(
  db: Db,
  kind: DatasetKind,
  ref: DatasetRef,
  field: string,
): Promise<DatasetVersion> {
  const found = await findVersion(db, kind, ref);
  if (found) return found;
  const { noun } = DATASET_KINDS[kind];
  const latest = await findVersion(db, kind, { name: ref.name });
  const prefix = field && `${field}.`;
  throw latest
    ? fieldError(
        `${prefix}version`,
        `the ${noun} ${quote(ref.name)} has no version ${ref.version}; its latest is ${latest.version}`,
        'NOT_FOUND',
      )
    : fieldError(`${prefix}name`, `there is no ${noun} named ${quote(ref.name)}`, 'NOT_FOUND');
}

export function versionsById(db: Db, ids: readonly number[]): Promise<DatasetVersion[]> {
  return db.datasetVersion.findMany({ where: { id: { in: [...ids] } }, omit: WITHOUT_CONTENT });
}

export function contentsById(db: Db, ids: readonly number[]): Promise<Pick<VersionRow, 'id' | 'content'>[]> {
  return db.datasetVersion.findMany({ where: { id: { in: [...ids] } }, select: { id: true, content: true } });
}

export async function contentOf<Kind extends DatasetKind>(db: Db, kind: Kind, id: number): Promise<ContentOf<Kind>> {
  const row = await db.datasetVersion.findUniqueOrThrow({ where: { id, kind }, select: { content: true } });
  return fromJson<ContentOf<Kind>>(row.content);
}

/** The dataset that each version belongs to, under the version's id. */
export function datasetsOfVersions(db: Db, ids: readonly number[]): Promise<(Dataset & { id: number })[]> {
  return db.$queryRaw`
    SELECT v.id, d.* FROM "DatasetVersion" v JOIN "Dataset" d USING (kind, name) WHERE v.id = ANY(${ids}::int[])`;
}

/** For each job, the latest version of every input that has been published again since. */
export async function newerInputsOf(db: Db, jobIds: readonly number[]): Promise<DatasetVersion[][]> {
  const rows = await db.$queryRaw<(DatasetVersion & { jobId: number })[]>`
    SELECT DISTINCT i."jobId", ${VERSION_COLUMNS} FROM "JobInput" i
    JOIN "DatasetVersion" used ON used.id = i."versionId"
    JOIN "Dataset" d ON (d.kind, d.name) = (used.kind, used.name) AND d."latestVersion" > used.version
    JOIN "DatasetVersion" v ON (v.kind, v.name, v.version) = (d.kind, d.name, d."latestVersion")
    WHERE i."jobId" = ANY(${jobIds}::int[]) ORDER BY v.id`;
  return groupBy(jobIds, rows, (row) => row.jobId);
}

/** The ids of all versions of each version's dataset, oldest first. */
export async function historyIdsOf(db: Db, ids: readonly number[]): Promise<{ id: number; history: number[] }[]> {
  return db.$queryRaw`
    SELECT v.id, array_agg(other.id ORDER BY other.version) AS history
    FROM "DatasetVersion" v JOIN "DatasetVersion" other USING (kind, name) WHERE v.id = ANY(${ids}::int[]) GROUP BY v.id`;
}

/** The latest version of each dataset of a kind, by name. */
export function datasetList(kind: DatasetKind, includeArchived: boolean, args: PageArgs): PagedList<DatasetVersion> {
  const pager = new Pager(kind, textKey, args);
  return {
    query: {
      select: VERSION_COLUMNS,
      from: Prisma.sql`"Dataset" d JOIN "DatasetVersion" v USING (kind, name)`,
      where: allOf(
        Prisma.sql`d.kind = ${kind}::"DatasetKind" AND v.version = d."latestVersion"`,
        !includeArchived && Prisma.sql`NOT d.archived`,
      ),
      after: allOf(given(pager.after, (name) => Prisma.sql`d.name > ${name}`)),
      orderBy: Prisma.sql`d.name`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (version) => version.name),
  };
}

const RELATIONS = {
  history: Prisma.sql`(v.kind, v.name) = (SELECT kind, name FROM "DatasetVersion" WHERE id = parent.id)`,
  derived: Prisma.sql`v."basedOnId" = parent.id`,
};

/** Under a parent version, newest first: all versions of its dataset, or those made from it. */
export function relatedVersionList(relation: keyof typeof RELATIONS, args: PageArgs): PagedList<DatasetVersion> {
  const pager = new Pager(relation, numberKey, args);
  return {
    query: {
      select: VERSION_COLUMNS,
      from: Prisma.sql`"DatasetVersion" v`,
      where: RELATIONS[relation],
      after: allOf(given(pager.after, (id) => Prisma.sql`v.id < ${id}`)),
      orderBy: Prisma.sql`v.id DESC`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (version) => version.id),
  };
}

export interface LoadedDataset<Kind extends DatasetKind> {
  readonly version: DatasetVersion;
  readonly content: ContentOf<Kind>;
  /** What whoever works from it should be told. */
  readonly warnings: readonly string[];
}

export async function loadDataset<Kind extends DatasetKind>(
  db: Db,
  kind: Kind,
  ref: DatasetRef,
  field: string,
): Promise<LoadedDataset<Kind>> {
  const version = await requireVersion(db, kind, ref, field);
  const [{ archived }] = await datasetsOfVersions(db, [version.id]);
  const warnings = archived ? [`The ${DATASET_KINDS[kind].noun} ${quote(version.name)} is archived.`] : [];
  return { version, content: await contentOf(db, kind, version.id), warnings };
}
