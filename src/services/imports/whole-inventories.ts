// Which bridges an agency no longer lists. It is worked out from what is stored, so the order of imports does not matter.
import type { BridgeRecord } from '../../core/formats/inventory/records';
import { fieldError } from '../../core/plumbing/errors';
import type { Db } from '../../database/client';

/** A state loses under 1 % of its bridges a year, so a list that lacks more than a fifth of them is an extract. */
const WHOLE_SHARE = 0.8;

interface Listing {
  readonly year: number;
  /** The agency's bridges that were listed in that year or later. */
  readonly bridges: number;
  /** A user's word on it. */
  readonly whole: boolean | null;
}

/** `listings` are oldest first. Each is held against the last whole one, so that slow losses do not add up. */
function newestWholeYear(listings: readonly Listing[], everListed: number): number | null {
  let newest: Listing | undefined;
  for (const listing of listings) {
    if (listing.whole ?? listing.bridges >= WHOLE_SHARE * (newest?.bridges ?? everListed)) newest = listing;
  }
  return newest?.year ?? null;
}

async function markMissing(tx: Db, agency: string, yearRead: number | null): Promise<string[]> {
  const listings = await tx.$queryRaw<Listing[]>`
    SELECT year, whole, (SELECT count(*)::int FROM "Bridge" b WHERE b.agency = l.agency AND b."listedYear" >= l.year) AS bridges
    FROM "AgencyList" l WHERE agency = ${agency} ORDER BY year`;
  const year = newestWholeYear(listings, await tx.bridge.count({ where: { agency, listedYear: { not: null } } }));
  // Any table of that year or later vouches for a bridge.
  await tx.$executeRaw`
    UPDATE "Bridge" b SET "missingFrom" = found.year FROM (
      SELECT id, CASE WHEN "listedYear" IS NOT NULL AND "inventoryYear" < ${year}::int THEN ${year}::int END AS year
      FROM "Bridge" WHERE agency = ${agency}
    ) found WHERE b.id = found.id AND b."missingFrom" IS DISTINCT FROM found.year`;
  if (yearRead === null) return [];
  const missing = await tx.bridge.count({ where: { agency, missingFrom: { not: null } } });
  const ruled = (asked: number | null): boolean => listings.some((one) => one.year === asked && one.whole !== null);
  const overrule = (list: number | null, whole: boolean, kind: string): string =>
    ruled(list) ? '' : ` If it is ${kind}, import it again with wholeInventory ${whole} (--whole-inventory ${whole}).`;
  return [
    missing > 0 &&
      `The list of ${year} is taken as ${agency}'s newest whole inventory. Stored bridges that it lacks are left out of networks: ${missing}.` +
        overrule(year, false, 'an extract'),
    yearRead > (year ?? -Infinity) &&
      `The list of ${yearRead} is taken as an extract of ${agency}'s inventory, so the bridges that it lacks are still planned.` +
        overrule(yearRead, true, 'whole'),
  ].filter((warning) => warning !== false);
}

/** Locks the agencies of an import until it ends. It comes before any row is written, so two imports cannot deadlock. */
export async function lockAgencies(tx: Db, records: readonly BridgeRecord[]): Promise<void> {
  const agencies = [...new Set(records.flatMap(({ agency }) => agency ?? []))];
  await tx.$executeRaw`
    SELECT pg_advisory_xact_lock(hashtext('inventory'), slot)
    FROM (SELECT DISTINCT hashtext(agency) & 63 AS slot FROM unnest(${agencies}::text[]) agency ORDER BY 1) slots`;
}

/** After these records are stored. `whole` is the user's word on them. Returns what the report must say. */
export async function reviewInventories(tx: Db, records: readonly BridgeRecord[], whole?: boolean): Promise<string[]> {
  const yearsRead = new Map<string, number | null>();
  for (const { agency, listedYear } of records) {
    if (agency !== null) yearsRead.set(agency, Math.max(yearsRead.get(agency) ?? 0, listedYear ?? 0) || null);
  }
  if (whole && (records.some(({ agency }) => agency === null) || [...yearsRead.values()].includes(null))) {
    throw fieldError(
      'wholeInventory',
      'a whole inventory is of one agency and year; give agency (--agency) and year (--year)',
    );
  }
  for (const [agency, year] of yearsRead) {
    if (year === null) continue;
    await tx.agencyList.upsert({
      where: { agency_year: { agency, year } },
      create: { agency, year, whole },
      update: { whole },
    });
  }
  const listed = await tx.$queryRaw<{ agency: string }[]>`
    SELECT DISTINCT agency FROM "AgencyList" WHERE agency = ANY(${[...yearsRead.keys()]}::text[]) ORDER BY 1`;
  const warnings: string[] = [];
  for (const { agency } of listed) warnings.push(...(await markMissing(tx, agency, yearsRead.get(agency) ?? null)));
  return warnings;
}
