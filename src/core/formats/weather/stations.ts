import { DeckwiseError, fieldError } from '../../plumbing/errors';
import { quote } from '../../plumbing/validation';
import { MAX_STATIONS, type Station } from '../../weather/weather';
import type { Report } from '../report';
import { setOption } from '../table';

export const CHOOSE_STATION = setOption('station', 'one of them');

/** Stations farther apart than this are not one place. */
const NEARBY_KM = 25;
const EARTH_RADIUS_KM = 6371;
const MAX_LISTED = 30;

type Position = Pick<Station, 'latitude' | 'longitude'>;

/** Along the great circle, or null if a position is unknown. */
export function distanceKm(a: Position, b: Position): number | null {
  if (a.latitude === null || a.longitude === null || b.latitude === null || b.longitude === null) return null;
  const radians = Math.PI / 180;
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const narrowing = Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians);
  const chord = haversine(a.latitude - b.latitude) + narrowing * haversine(a.longitude - b.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
}

const fold = (text: string) => text.trim().normalize('NFC').toUpperCase();

/** Empty for a station that is not named. */
export const stationKey = ({ id, name }: Station): string => fold(id ?? name ?? '');

export function describeStation({ id, name, latitude, longitude }: Station): string {
  return id && name ? `${id} (${name})` : (id ?? name ?? `the place at ${latitude}, ${longitude}`);
}

export function listStations(stations: readonly Station[]): string {
  const labels = [...new Map(stations.map((station) => [stationKey(station), describeStation(station)])).values()];
  const more = labels.length > MAX_LISTED ? `; and ${labels.length - MAX_LISTED} more` : '';
  return labels.sort().slice(0, MAX_LISTED).join('; ') + more;
}

/** The `station` option, applied to one file after another. */
export class StationChoice {
  private readonly met = new Map<string, Station>();
  private readonly unmatched: Set<string>;
  private readonly parts: readonly string[];

  constructor(private readonly option: string | undefined) {
    this.parts = (option ?? '').split(',').map(fold).filter(Boolean);
    this.unmatched = new Set(this.parts);
  }

  get isMade(): boolean {
    return this.parts.length > 0;
  }

  /** Those of a file's stations to read. One that is not named is always read. */
  among(stations: readonly Station[], file: string): Station[] {
    const named = stations.filter(stationKey);
    for (const station of named) this.met.set(stationKey(station), station);
    if (this.isMade) return stations.filter((station) => !stationKey(station) || this.matches(station));
    if (named.length <= 1) return [...stations];
    const problem = `${file} holds ${named.length} stations; ${CHOOSE_STATION}: ${listStations(named)}`;
    throw new DeckwiseError('BAD_INPUT', problem, 'station');
  }

  /** Refuses a choice that no file has. */
  finish(): void {
    if (this.unmatched.size === 0) return;
    const known = this.met.size ? `They hold: ${listStations([...this.met.values()])}` : 'They name no station.';
    throw fieldError('station', `the files have no station ${quote([...this.unmatched].join(', '))}. ${known}`);
  }

  private matches({ id, name }: Station): boolean {
    // NOAA's site shows IDs as GHCND:USW00094746, and its names hold commas.
    const labels = [id, id && `GHCND:${id}`, name].flatMap((label) => (label ? [fold(label)] : []));
    const matched = labels.includes(fold(this.option ?? ''))
      ? this.parts
      : this.parts.filter((part) => labels.includes(part));
    for (const part of matched) this.unmatched.delete(part);
    return matched.length > 0;
  }
}

/** Refuses stations that are not known to be one place, unless the user chose them and no position says otherwise. */
export function checkOnePlace(stations: readonly Station[], chosen: boolean, report: Report): void {
  if (stations.length > MAX_STATIONS) {
    const problem = `A record can join at most ${MAX_STATIONS} stations; ${CHOOSE_STATION}`;
    throw new DeckwiseError('LIMIT_EXCEEDED', `${problem}: ${listStations(stations)}`, 'station');
  }
  stations.forEach((later, index) => {
    for (const earlier of stations.slice(0, index)) {
      const km = distanceKm(earlier, later);
      const pair = `Stations ${describeStation(earlier)} and ${describeStation(later)}`;
      if (km === null ? !chosen : km > NEARBY_KM) {
        const problem =
          km === null
            ? `${pair} may be far apart: the files give no position for one; ${CHOOSE_STATION}, or to both, with a comma between, to join them.`
            : `${pair} are ${km.toFixed(0)} km apart, and a record joins stations within ${NEARBY_KM} km. Import them apart, or ${CHOOSE_STATION}.`;
        throw new DeckwiseError('BAD_INPUT', problem, 'station');
      }
      if (earlier !== stations[index - 1]) continue;
      report.assume(`${pair}${km === null ? '' : `, ${km.toFixed(1)} km apart,`} are taken as one place.`);
    }
  });
}
