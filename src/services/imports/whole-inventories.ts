// Which bridges an agency no longer lists. It is worked out from what is stored, so the order of imports does not matter.
import { createHash } from 'node:crypto';
import type { BridgeRecord } from '../../core/formats/inventory/records';
import { cached } from '../../core/plumbing/cached';
import { fieldError } from '../../core/plumbing/errors';
import type { Db } from '../../database/client';
import type { AgencyList } from '../../database/generated/prisma/client';

/** A state loses under 1 % of its bridges a year, so a list that lacks more than a fifth of them is an extract. */
const WHOLE_SHARE = 0.8;

/** How many of an agency's bridges were first and last listed in these years. */
interface Listed {
  readonly first: number;
  readonly last: number;
  readonly count: number;
}

/** `lists` are oldest first. Each is held against the last whole one, so that slow losses do not add up. */
function newestWholeYear(lists: readonly AgencyList[], listed: readonly Listed[]): number | null {
  let newest: number | null = null;
  for (const { year, bridges, whole } of lists) {
    const known = (since: number): number =>
      listed.reduce((sum, { first, last, count }) => (first < year && last >= since ? sum + count : sum), 0);
    if (whole ?? Math.min(bridges, known(year)) >= WHOLE_SHARE * known(newest ?? 0)) newest = year;
  }
  return newest;
}

async function markMissing(tx: Db, agency: string, yearRead?: number): Promise<string[]> {
  const lists = await tx.agencyList.findMany({ where: { agency }, orderBy: { year: 'asc' } });
  const listed = await tx.$queryRaw<Listed[]>`
    SELECT "firstListedYear" AS first, "listedYear" AS last, count(*)::int FROM "Bridge"
    WHERE agency = ${agency} AND "listedYear" IS NOT NULL GROUP BY 1, 2`;
  const year = newestWholeYear(lists, listed);
  // Any table of that year or later vouches for a bridge.
  await tx.$executeRaw`
    UPDATE "Bridge" b SET "missingFrom" = found.year FROM (
      SELECT id, CASE WHEN "listedYear" IS NOT NULL AND "inventoryYear" < ${year}::int THEN ${year}::int END AS year
      FROM "Bridge" WHERE agency = ${agency}
    ) found WHERE b.id = found.id AND b."missingFrom" IS DISTINCT FROM found.year`;
  if (yearRead === undefined) return [];
  const missing = await tx.bridge.count({ where: { agency, missingFrom: { not: null } } });
  const overrule = (whole: boolean): string =>
    `import it again with wholeInventory ${whole} (--whole-inventory ${whole}).`;
  return [
    missing > 0 &&
      `The list of ${year} is taken as ${agency}'s newest whole inventory. Stored bridges that it lacks are left out of ` +
        `networks: ${missing}. If it is an extract, ${overrule(false)}`,
    yearRead > (year ?? -Infinity) &&
      `The list of ${yearRead} is taken as an extract of ${agency}'s inventory, so the bridges that it lacks are still ` +
        `planned. If it is whole, ${overrule(true)}`,
  ].filter((warning) => warning !== false);
}

/** Locks the agencies of an import until it ends. It comes before any row is written, so two imports cannot deadlock. */
export async function lockAgencies(tx: Db, records: readonly BridgeRecord[]): Promise<void> {
  const agencies = [...new Set(records.flatMap(({ agency }) => agency ?? []))];
  await tx.$executeRaw`
    SELECT pg_advisory_xact_lock(hashtext('inventory'), slot)
    FROM (SELECT DISTINCT hashtext(agency) & 63 AS slot FROM unnest(${agencies}::text[]) agency ORDER BY 1) slots`;
}

/** One agency's records, in order of key, as the list of their latest year. */
function listOf(agency: string, records: readonly BridgeRecord[]): Omit<AgencyList, 'whole'> | undefined {
  const year = records.reduce((latest, { listedYear }) => Math.max(latest, listedYear ?? 0), 0);
  const keys = records.flatMap(({ key, listedYear }) => (listedYear === year ? key : []));
  if (!keys.length) return undefined;
  return { agency, year, digest: createHash('sha256').update(keys.join('\n')).digest('hex'), bridges: keys.length };
}

/** After these records are stored. `whole` is the user's word on them. Returns what the report must say. */
export async function reviewInventories(tx: Db, records: readonly BridgeRecord[], whole?: boolean): Promise<string[]> {
  const byAgency = new Map<string, BridgeRecord[]>();
  for (const record of records) if (record.agency !== null) cached(byAgency, record.agency, () => []).push(record);
  const lists = [...byAgency].flatMap(([agency, own]) => listOf(agency, own) ?? []);
  if (whole && (lists.length < byAgency.size || records.some(({ agency }) => agency === null))) {
    throw fieldError(
      'wholeInventory',
      'a whole inventory is of one agency and year; give agency (--agency) and year (--year)',
    );
  }
  for (const { bridges, ...key } of lists) {
    await tx.agencyList.upsert({
      where: { agency_year_digest: key },
      create: { ...key, bridges, whole },
      update: { whole },
    });
  }
  const listed = await tx.$queryRaw<{ agency: string }[]>`
    SELECT DISTINCT agency FROM "AgencyList" WHERE agency = ANY(${[...byAgency.keys()]}::text[]) ORDER BY 1`;
  const warnings: string[] = [];
  for (const { agency } of listed)
    warnings.push(...(await markMissing(tx, agency, lists.find((list) => list.agency === agency)?.year)));
  return warnings;
}
