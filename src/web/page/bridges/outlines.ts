import { geoBounds, geoContains } from 'd3';
import type { Feature, FeatureCollection } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { call } from '../shared/server';

export type Position = [longitude: number, latitude: number];
export type Bounds = [Position, Position];
export type Outline = Feature & { properties: { name: string }; bounds: Bounds };

export interface Outlines {
  /** Counties, or outside the United States countries. */
  areas: Outline[];
  borders: Outline[];
  credit: string;
}

const loaded = new Map<string, Promise<Record<string, Outline[]>>>();

/** From the server's own copy, once for a visit. */
function load(file: string): Promise<Record<string, Outline[]>> {
  async function read() {
    const topology = (await (await call(`outlines/${file}.json`, { method: 'GET' })).json()) as Topology;
    const layers = Object.entries(topology.objects).map(([name, object]) => {
      const { features }: FeatureCollection = feature(topology, object as GeometryCollection);
      return [name, features.map((one) => ({ ...one, bounds: geoBounds(one) }) as Outline)] as const;
    });
    return Object.fromEntries(layers);
  }
  const layers =
    loaded.get(file) ?? read().catch((error: unknown) => (loaded.delete(file), Promise.reject(error as Error)));
  loaded.set(file, layers);
  return layers;
}

/** An outline that crosses the 180th meridian has its west beyond its east. */
export const overlaps = ([[west, south], [east, north]]: Bounds, [[left, bottom], [right, top]]: Bounds): boolean =>
  south <= top && north >= bottom && (west > east ? west <= right || east >= left : west <= right && east >= left);

/** The US counties if these places are mostly in them, and otherwise the world's countries. */
export async function outlinesAround(places: readonly Position[]): Promise<Outlines> {
  const { counties, states } = await load('counties');
  const inStates = places.filter((place) =>
    states.some((state) => overlaps(state.bounds, [place, place]) && geoContains(state, place)),
  );
  if (2 * inStates.length >= places.length) return { areas: counties, borders: states, credit: 'US Census Bureau' };
  const { countries } = await load('countries');
  return { areas: countries, borders: countries, credit: 'Natural Earth' };
}
