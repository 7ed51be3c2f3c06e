import fs from 'node:fs';
import { cached } from '../../plumbing/cached';
import { fipsOf, fold } from './keys';

interface Atlas {
  readonly objects: { counties: { geometries: { id: string; properties: { name: string } }[] } };
}

/** The Census Bureau numbers independent cities from here, in the states that have any. */
const FIRST_CITY_CODE = '510';
const byState = new Map<string, Map<string, string>>();
let atlas: Atlas | undefined;

/** A state's county names by their three-digit codes. A city that shares its name with a county says that it is one. */
function countiesOf(agency: string | null): Map<string, string> {
  const state = fipsOf(agency);
  if (!state) return new Map();
  return cached(byState, state, () => {
    atlas ??= JSON.parse(fs.readFileSync(require.resolve('us-atlas/counties-10m.json'), 'utf8')) as Atlas;
    const counties = atlas.objects.counties.geometries
      .filter(({ id }) => id.startsWith(state))
      .map(({ id, properties }) => ({ code: id.slice(2), name: properties.name }));
    const isCity = ({ code, name }: (typeof counties)[0]): boolean =>
      code >= FIRST_CITY_CODE && counties.some((other) => other.name === name && other.code < code);
    return new Map(counties.map((one) => [one.code, isCity(one) ? `${one.name} City` : one.name]));
  });
}

/** "Garrett County" and "GARRETT" are one place; "Baltimore City" and "Baltimore" are two. */
export const withoutCounty = (name: string): string => name.replace(/\s+(?:county|parish|co\.?)$/i, '');

export interface County {
  readonly countyCode: string | null;
  readonly county: string | null;
}

/**
 * From cells that hold a code, a name or both, as "023 - Garrett". In a US state either gives the other.
 * With `areFips` false a name beside a code stands, since an agency may number its counties in its own way.
 */
export function findCounty(agency: string | null, cells: readonly (string | null)[], areFips: boolean): County {
  const parts = cells.map((cell) => /^(?:(\d{1,5})(?:\.0)?(?:$|\s*-\s*))?(.*)$/s.exec(cell ?? '') ?? []);
  const digits = parts.find(([, code]) => code)?.[1];
  const written = parts.find(([, , name]) => name)?.[2];
  const name = written === undefined ? null : withoutCounty(written);
  const known = countiesOf(agency);
  if (!known.size) return { countyCode: digits ?? null, county: name };
  // Of five digits, the first two are the state's. Another state's code is kept whole, and names nothing.
  const code = digits?.padStart(3, '0').replace(new RegExp(`^0?${Number(fipsOf(agency))}(?=\\d{3}$)`), '');
  const byCode = code !== undefined && known.has(code) && (areFips || !name) ? code : undefined;
  const named = (text: string) => [...known].find(([, other]) => fold(other) === fold(text))?.[0];
  const found = byCode ?? (name ? (named(name) ?? named(name.replace(/\s+city$/i, ''))) : undefined);
  if (found) return { countyCode: found, county: known.get(found) ?? null };
  return { countyCode: code === undefined || code === '000' ? null : code, county: name };
}

const NO_COUNTIES = ['US-AK', 'US-DC', 'US-PR', 'US-AS', 'US-GU', 'US-MP', 'US-VI'];

/** As people say it: "Garrett County", but "Baltimore City". */
export function countyTitle(agency: string | null, { county, countyCode }: County): string | null {
  if (!county) return countyCode && `County ${countyCode}`;
  const isCounty = fipsOf(agency) && !NO_COUNTIES.includes(agency ?? '') && (countyCode ?? '') < FIRST_CITY_CODE;
  return isCounty ? `${county} ${agency === 'US-LA' ? 'Parish' : 'County'}` : county;
}
