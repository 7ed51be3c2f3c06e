import * as Plot from '@observablehq/plot';
import { geoMercator, geoPath, least, sort, type GeoProjection } from 'd3';
import { useMemo, useState, type MouseEvent } from 'react';
import { Figure } from '../shared/figure';
import { count, whole } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { Empty, Failure, Loaded } from '../shared/layout';
import { MUTED } from '../shared/palette';
import type { Source } from '../shared/provenance';
import { useLoad, useQuery } from '../shared/query';
import { go, href } from '../shared/route';
import type { Filter } from './filter';
import { byCondition, byYear } from './map-colours';
import { outlinesAround, overlaps, type Bounds, type Outline, type Position } from './outlines';

const MAP = graphql(`query ($filter: BridgeFilter, $programme: ID) {
  bridgeMap(filter: $filter, networkPlan: $programme) {
    totalCount locations { key name latitude longitude deckRating lastWorkYear plannedYear plannedTreatment }
  }
}`);
type Located = ResultOf<typeof MAP>['bridgeMap'];
type Location = Located['locations'][number];

export type ColourBy = 'deckRating' | 'lastWorkYear' | 'plannedYear';
const TITLES = {
  deckRating: 'Bridges by deck rating',
  lastWorkYear: 'Bridges by their last recorded work',
  plannedYear: 'Bridges by year of first work',
};

const HEIGHT = 400;
const INSET_PX = 22;
const REACH_PX = 14;
/** A lone bridge is shown with this much around it, in degrees. */
const LEAST_MARGIN = 0.05;
const MOST_NAMED_AREAS = 40;

const positionOf = ({ longitude, latitude }: Location): Position => [longitude, latitude];

/** Inventories have mistyped coordinates, and one far away would shrink the rest to a speck. */
function withoutStrays(all: readonly Location[]): Location[] {
  const trimmed = all.length < 10 ? 0 : Math.ceil(all.length * 0.02);
  const near = (key: 'latitude' | 'longitude') => {
    const values = sort(all.map((each) => each[key]));
    const [low, high] = [values[trimmed], values.at(-1 - trimmed)!];
    const reach = Math.max(0.3, 0.4 * (high - low));
    return (each: Location) => each[key] >= low - reach && each[key] <= high + reach;
  };
  return all.filter(near('latitude')).filter(near('longitude'));
}

function projectionFor(shown: readonly Location[], width: number): GeoProjection {
  const [x, y] = positionOf(shown[0]);
  const coordinates = [
    ...shown.map(positionOf),
    [x - LEAST_MARGIN, y - LEAST_MARGIN],
    [x + LEAST_MARGIN, y + LEAST_MARGIN],
  ];
  const frame = (inset: number): Bounds => [
    [inset, inset],
    [width - inset, HEIGHT - inset],
  ];
  return geoMercator().fitExtent(frame(INSET_PX), { type: 'MultiPoint', coordinates }).clipExtent(frame(0));
}

function detailOf({ deckRating, lastWorkYear, plannedYear, plannedTreatment }: Location): string {
  const parts = [
    deckRating === null ? 'Not rated' : `Rated ${deckRating}`,
    lastWorkYear && `last work in ${lastWorkYear}`,
    plannedYear && `${plannedTreatment} in ${plannedYear}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Names the bridge under the pointer, and opens it. The list beside the map does the same by keyboard. */
function Pointer({ shown, width, programme }: { shown: readonly Location[]; width: number; programme?: string }) {
  const [hover, setHover] = useState<Location>();
  const project = useMemo(() => projectionFor(shown, width), [shown, width]);
  function nearest({ currentTarget, clientX, clientY }: MouseEvent) {
    const { left, top } = currentTarget.getBoundingClientRect();
    const distance = (each: Location) => {
      const [x, y] = project(positionOf(each))!;
      return Math.hypot(x - clientX + left, y - clientY + top);
    };
    const best = least(shown, distance);
    return best && distance(best) <= REACH_PX ? best : undefined;
  }
  const [left, top] = (hover && project(positionOf(hover))) ?? [0, 0];
  return (
    <div
      className="picker"
      style={{ cursor: hover && 'pointer' }}
      onMouseMove={(event) => setHover(nearest(event))}
      onMouseLeave={() => setHover(undefined)}
      onClick={(event) => {
        const found = nearest(event);
        if (found) go(href(['bridges', found.key], { programme }));
      }}
    >
      {hover && (
        <div className="hover" style={{ left, top }}>
          <div className={left > width * 0.6 ? 'leftward' : undefined}>
            <strong>{hover.name}</strong>
            <br />
            {detailOf(hover)}
          </div>
        </div>
      )}
    </div>
  );
}

interface MapProps {
  colourBy: ColourBy;
  /** Only its decks are shown. */
  programme?: string;
  sources?: readonly Source[];
}

function DrawnMap({
  located: { totalCount, locations },
  colourBy,
  programme,
  sources = [],
}: MapProps & { located: Located }) {
  const shown = withoutStrays(locations);
  const samples = [0.1, 0.3, 0.5, 0.7, 0.9].map((at) => positionOf(shown[Math.floor(at * shown.length)]));
  const { data: outlines, error, stale, reload } = useLoad(samples.join(), () => outlinesAround(samples));
  const values = shown.map((each) => each[colourBy]);
  const { kinds, placeOf } =
    colourBy === 'deckRating'
      ? byCondition()
      : byYear(values, colourBy === 'plannedYear' ? 'No work planned' : 'None recorded');
  const groups = kinds.map((kind, place) => ({
    kind,
    members: shown.filter((each) => placeOf(each[colourBy]) === place),
  }));

  function plot(width: number): Plot.PlotOptions {
    const projection = projectionFor(shown, width);
    const view = [
      [0, HEIGHT],
      [width, 0],
    ].map(([x, y]) => projection.invert!([x, y])!) as Bounds;
    const [areas, borders] = [outlines?.areas, outlines?.borders].map((layer = []) =>
      layer.filter(({ bounds }) => overlaps(bounds, view)),
    );
    const named = areas.length > MOST_NAMED_AREAS ? [] : areas.filter((area) => geoPath(projection).area(area) > 5000);
    const r = shown.length > 1500 ? 2 : shown.length > 200 ? 3 : 4.5;
    return {
      ...{ height: HEIGHT, marginTop: 0, marginRight: 0, marginBottom: 0, marginLeft: 0, projection },
      marks: [
        Plot.frame({ fill: areas.length ? '#eef3f7' : '#fff' }),
        Plot.geo(areas, { fill: '#fff', stroke: '#ccd3da' }),
        Plot.geo(borders, { stroke: '#8693a0' }),
        Plot.text(named, Plot.centroid({ text: (area: Outline) => area.properties.name, fill: MUTED, fontSize: 11 })),
        // What the legend lists first is drawn last, on top.
        groups.toReversed().map(({ kind: { color, shape, hollow }, members }) =>
          Plot.dot(members, {
            x: 'longitude',
            y: 'latitude',
            symbol: shape,
            r: hollow ? 0.7 * r : r,
            fill: hollow ? 'none' : color,
            stroke: hollow ? color : '#fff',
            strokeWidth: hollow ? 1 : 0.5,
          }),
        ),
        Plot.frame({ stroke: '#ccd3da' }),
      ],
    };
  }
  const unshown = totalCount - shown.length;
  return (
    <div aria-busy={stale}>
      <Figure
        title={TITLES[colourBy]}
        sources={sources}
        plot={plot}
        legend={groups
          .filter(({ members }) => members.length)
          .map(({ kind, members }) => ({ ...kind, label: `${kind.label}: ${whole(members.length)}` }))}
        rows={() => shown}
        overlay={(chart) => <Pointer {...{ shown, programme }} width={Number(chart.getAttribute('width'))} />}
      />
      <small>
        {unshown > 0 &&
          `${count(unshown, 'bridge')} of ${whole(totalCount)} not drawn: with no position, far from the rest, or past the map’s limit. `}
        {shown[0].key.startsWith('EXAMPLE:')
          ? 'The example’s positions are invented.'
          : outlines && `Outlines: ${outlines.credit}.`}
      </small>
      <Failure error={error} retry={reload} />
    </div>
  );
}

export function BridgeMap({ filter = {}, ...props }: MapProps & { filter?: Filter }) {
  const query = useQuery(MAP, { filter: new Entered(filter), programme: props.programme });
  return (
    <Loaded query={query}>
      {({ bridgeMap }) =>
        bridgeMap.locations.length ? (
          <DrawnMap located={bridgeMap} {...props} />
        ) : (
          <Empty>None of these bridges has a latitude and longitude, so there is no map.</Empty>
        )
      }
    </Loaded>
  );
}
