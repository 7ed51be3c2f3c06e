import * as Plot from '@observablehq/plot';
import { tableUrl } from '../shared/download';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { figure } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card, Download, Empty, Facts, Loaded } from '../shared/layout';
import { seriesStyle } from '../shared/palette';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';
import { inUnits, titled, unit } from '../shared/units';
import type { ContentProps } from './version';

const MEASURES = [
  {
    key: 'meanTemperatureC',
    title: 'Mean temperature',
    axis: () => unit('temperature').symbol,
    quantity: 'temperature',
  },
  {
    key: 'totalPrecipitationMm',
    title: 'Precipitation',
    axis: () => titled('A year’s total', 'depth'),
    quantity: 'depth',
  },
  { key: 'freezeThawDays', title: 'Freeze–thaw days', axis: () => 'Days a year', quantity: null },
  { key: 'winterPrecipitationDays', title: 'Wet winter days', axis: () => 'Days, November to March', quantity: null },
] as const;

type Measure = (typeof MEASURES)[number];

const SCENARIO = graphql(`query ($name: String!, $version: Int) {
  climateScenario(name: $name, version: $version) {
    pathway generatedFrom { seed } basedOn { __typename ... on ClimateScenario { generatedFrom { seed } } }
    record { firstDate lastDate stations { id name } } changes { baseline { fromYear toYear } }
    years { year projected meanTemperatureC totalPrecipitationMm freezeThawDays winterPrecipitationDays }
  }
}`);
type Scenario = NonNullable<ResultOf<typeof SCENARIO>['climateScenario']>;
type Year = Scenario['years'][number];

const isGenerated = ({ generatedFrom, basedOn }: Scenario): boolean =>
  !!generatedFrom || (basedOn?.__typename === 'ClimateScenario' && !!basedOn.generatedFrom);

function YearlyChart({
  measure: { key, title, axis, quantity },
  years,
  sources,
}: { measure: Measure; years: Year[] } & Pick<ContentProps, 'sources'>) {
  if (years.every((year) => year[key] === null)) return <Empty>{title}: no year has enough days with values.</Empty>;
  const series = ['Record', 'Projected']
    .map((label, index) => ({
      label,
      ...seriesStyle(index),
      years: years.filter((year) => Number(year.projected) === index),
    }))
    .filter((each) => each.years.length);
  const shown = (year: Year) => (quantity ? inUnits(quantity, year[key]) : year[key]);
  const at = { x: 'year', y: shown };
  return (
    <Figure
      title={title}
      sources={sources}
      legend={series}
      rows={() => years.map((each) => ({ year: each.year, [key]: each[key], projected: each.projected }))}
      plot={() => ({
        height: 200,
        marginBottom: 24,
        x: yearAxis(),
        y: valueAxis(axis()),
        marks: [
          series.map(({ years, color, dash, shape }) => [
            Plot.line(years, { ...at, stroke: color, strokeDasharray: dash, strokeWidth: 1 }),
            Plot.dot(years, { ...at, fill: color, symbol: shape, r: 2 }),
          ]),
          Plot.tip(years, Plot.pointerX({ ...at, title: (d: Year) => `${d.year}: ${figure(shown(d))}` })),
        ],
      })}
    />
  );
}

export function Climate({ name, version, sources }: ContentProps) {
  const query = useQuery(SCENARIO, { name, version });
  const tools = (
    <>
      <Download url={tableUrl('climate_years', { name, version })}>All figures as CSV</Download>
      <a className="button" href={href(['new', 'derivation'], { 'climateScenario.name': name })}>
        Derive a model
      </a>
    </>
  );
  return (
    <Loaded query={query}>
      {({ climateScenario: scenario }) => {
        if (!scenario) return null;
        const { pathway, record, changes, years } = scenario;
        return record ? (
          <Card title="The climate, year by year" tools={tools}>
            <Facts
              facts={{
                Record: record.firstDate && `${record.firstDate} to ${record.lastDate}`,
                Weather: isGenerated(scenario) && 'Generated from monthly statistics, not observed',
                Stations: record.stations.map((station) => station.name ?? station.id).join(', '),
                Pathway: pathway,
                'Projected years':
                  changes &&
                  `The record repeated, with changes from ${changes.baseline.fromYear}–${changes.baseline.toYear}`,
              }}
            />
            <div className="columns wide">
              {MEASURES.map((measure) => (
                <YearlyChart key={measure.key} {...{ measure, years, sources }} />
              ))}
            </div>
          </Card>
        ) : (
          <Empty>This scenario is only a label: no weather is behind it.</Empty>
        );
      }}
    </Loaded>
  );
}
