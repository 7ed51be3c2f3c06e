import * as Plot from '@observablehq/plot';
import { scaleLinear, ticks } from 'd3';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { count, figure, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Facts } from '../shared/layout';
import { INK, seriesStyle } from '../shared/palette';
import type { Source } from '../shared/provenance';
import { CORROSION } from '../shared/scale';
import { inUnits, measure, titled, unit } from '../shared/units';
import { curvesOf, StateCurves } from './state-curves';

export const FITTED = graphql(`fragment Fitted on FittedMatrices { tpms error { worst } }`);
type Fitted = ResultOf<typeof FITTED>;

/** A Deterioration has these fields too, but no interface in the schema lets it share the fragment. */
export const OUTCOME = graphql(
  `fragment Outcome on DeckOutcome {
    coverMm coverSdMm steel threshold { mean } states initiation { median } spalling { tenPercent median }
    byAge { ...Fitted } single { ...Fitted }
  }`,
  [FITTED],
);

export const PROFILES = graphql(`fragment Profiles on ChlorideProfiles { basis depthsMm byAge }`);

const BASES = {
  FREE_PERCENT_OF_CEMENT: 'Free chloride (% of cement mass)',
  TOTAL_PERCENT_OF_CEMENT: 'Total chloride (% of cement mass)',
  TOTAL_PERCENT_OF_CONCRETE: 'Total chloride (% of concrete mass)',
  TOTAL_KG_PER_M3: 'Total chloride (kg/m³)',
};

interface DeckProps {
  outcome: ResultOf<typeof OUTCOME>;
  profiles: ResultOf<typeof PROFILES>;
  sources: readonly Source[];
}

const HALO = { fill: INK, stroke: '#fff', strokeWidth: 4 };

const thresholdMarks = (mean: number): Plot.Markish => [
  Plot.ruleY([0], { strokeOpacity: 0.4 }),
  Plot.ruleY([mean]),
  Plot.text([`Mean threshold ${figure(mean)}`], { ...HALO, y: mean, frameAnchor: 'right', dy: -9 }),
];

function ChlorideAtSteel({
  outcome: { coverMm, threshold },
  profiles: { basis, depthsMm, byAge },
  sources,
}: DeckProps) {
  const rows = byAge.map((profile, ageYears) => ({
    ageYears,
    depthMm: coverMm,
    chloride: scaleLinear(depthsMm, profile).clamp(true)(coverMm),
    basis,
    threshold: threshold.mean,
  }));
  return (
    <Figure
      title="Chloride at the steel"
      note="At the mean cover, on each birthday of the deck."
      sources={sources}
      rows={() => rows}
      plot={() => ({
        height: 270,
        x: yearAxis('Age (years)'),
        y: valueAxis(BASES[basis]),
        marks: [
          Plot.line(rows, { x: 'ageYears', y: 'chloride', stroke: seriesStyle(0).color, strokeWidth: 2 }),
          thresholdMarks(threshold.mean),
        ],
      })}
    />
  );
}

function Chloride({ outcome: { coverMm, threshold }, profiles: { basis, depthsMm, byAge }, sources }: DeckProps) {
  const { fromMetric } = unit('depth');
  const lastAge = byAge.length - 1;
  const ages = [
    ...ticks(0, lastAge, 4)
      .filter((age) => Number.isInteger(age) && age > 0 && age < lastAge * 0.9)
      .slice(0, 4),
    lastAge,
  ];
  const series = ages.map((age, index) => ({
    age,
    label: count(age, 'year'),
    color: seriesStyle(index).color,
    dash: seriesStyle(index).dash,
  }));
  return (
    <Figure
      title="Chloride in the concrete"
      legend={series}
      sources={sources}
      plot={() => ({
        height: 270,
        x: { ...yearAxis(titled('Depth below the surface', 'depth')), tickFormat: figure },
        y: valueAxis(BASES[basis]),
        marks: [
          thresholdMarks(threshold.mean),
          Plot.ruleX([fromMetric(coverMm)]),
          series.map(({ age, color, dash }) =>
            Plot.line(depthsMm, {
              x: depthsMm.map(fromMetric),
              y: byAge[age],
              stroke: color,
              strokeDasharray: dash,
              strokeWidth: 2,
            }),
          ),
          Plot.text([`Steel at ${measure('depth', coverMm)}`], {
            ...HALO,
            x: fromMetric(coverMm),
            frameAnchor: 'top',
            textAnchor: 'start',
            dx: 6,
          }),
        ],
      })}
      rows={() =>
        ages.flatMap((ageYears) =>
          depthsMm.map((depthMm, index) => ({
            ageYears,
            depthMm,
            chloride: byAge[ageYears][index],
            basis,
            coverMm,
            threshold: threshold.mean,
          })),
        )
      }
    />
  );
}

/** What the physics gives for a deck that is never repaired, and how well each kind of matrix follows it. */
export function DeckCharts({ outcome, profiles, sources }: DeckProps) {
  const { states, initiation, spalling } = outcome;
  const years = states.length - 1;
  const after = (age: number | null) =>
    age === null ? `Not within ${count(years, 'year')}` : `${age.toFixed(1)} years`;
  const against = (title: string, { tpms, error }: Fitted) => (
    <StateCurves
      title={`Physics against ${title}`}
      note={`Worst error: ${(error.worst * 100).toFixed(1)} percentage points.`}
      matrices={curvesOf(tpms, years)}
      scale={CORROSION}
      physics={states}
      sources={sources}
    />
  );
  return (
    <>
      <Facts
        facts={{
          Cover: `${figure(inUnits('depth', outcome.coverMm))} ± ${measure('depth', outcome.coverSdMm)}`,
          Steel: outcome.steel && words(outcome.steel),
          'Half has begun to corrode': after(initiation.median),
          'A tenth has spalled': after(spalling.tenPercent),
          'Half has spalled': after(spalling.median),
        }}
      />
      <div className="columns wide">
        {against('a matrix for each age', outcome.byAge)}
        {against('a single matrix', outcome.single)}
        <Chloride {...{ outcome, profiles, sources }} />
        <ChlorideAtSteel {...{ outcome, profiles, sources }} />
      </div>
    </>
  );
}
