import * as Plot from '@observablehq/plot';
import { Figure, marginFor, valueAxis } from '../shared/figure';
import { compact, exactPercent, figure, money, shortened, signed, whole, withUnit, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { JOB, JobLink, NoResult, type Job } from '../shared/job';
import { Card, Facts, Loaded } from '../shared/layout';
import { INK, seriesStyle } from '../shared/palette';
import type { Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { riskWords } from '../shared/risk';
import { href } from '../shared/route';
import { SCALE } from '../shared/scale';
import { numberColumn, Table } from '../shared/table';

const POINT = graphql(`fragment Point on SensitivityPoint { change npvc firstAction firstTreatment firstActionYear }`);
type Point = ResultOf<typeof POINT>;

const STUDY = graphql(
  `query ($id: ID!) {
    study: sensitivityStudy(id: $id) {
      run { ...Job } settings { maxSpalling } problem { currency scale { ...Scale } } base { ...Point }
      factors { factor treatment swing low { ...Point } high { ...Point } switches { unchangedAt changed { ...Point } } }
    }
  }`,
  [JOB, POINT, SCALE],
);
type SensitivityStudy = NonNullable<ResultOf<typeof STUDY>['study']>;
type Factor = SensitivityStudy['factors'][number];

const ENDS = [
  { end: 'low', label: 'Input lower', color: seriesStyle(0).color, dy: -7 },
  { end: 'high', label: 'Input higher', color: seriesStyle(4).color, dy: 7 },
] as const;

/** The two rates of money change by points, and the rest by shares of themselves. */
const changeText = (factor: string, change: number): string =>
  `${signed(change * 100, figure)}\u00a0${/^(DISCOUNT|INFLATION)/.test(factor) ? 'pt' : '%'}`;

const firstWork = ({ npvc, firstTreatment, firstActionYear }: Point): string =>
  npvc === null ? 'No plan meets the cap' : firstTreatment ? `${firstTreatment} in ${firstActionYear}` : 'No work';

const factorName = ({ factor, treatment }: Factor, length = Infinity): string =>
  treatment === null
    ? words(factor)
    : `${shortened(treatment, length)}: ${factor === 'TREATMENT_LIFE' ? 'life' : 'cost'}`;

interface TornadoProps {
  study: SensitivityStudy;
  base: number;
  cap: number;
  job: Source;
}

function Tornado({ study: { factors, problem }, base, cap, job }: TornadoProps) {
  // Several rows share a factor, so a bar goes by its row's place.
  const barsOf = (end: 'low' | 'high') =>
    factors.map((row, place) => ({ place, factor: row.factor, treatment: row.treatment, ...row[end] }));
  const labels = factors.map((row) => factorName(row, 28));
  type Bar = ReturnType<typeof barsOf>[number];
  const at = { y: 'place', x: (bar: Bar) => bar.npvc ?? base };
  const text = ({ factor, change, npvc }: Bar) =>
    `${changeText(factor, change)}: ${npvc === null ? 'no plan' : signed(Math.round(npvc - base), compact)}`;
  return (
    <Figure
      title="What moves the cost most"
      note={`The cheapest plan under a cap of ${exactPercent(cap)}, solved again for each change.`}
      sources={[job]}
      minWidth={640}
      legend={[...ENDS, { label: `Unchanged: ${money(base, problem.currency)}`, color: INK, dash: 'none' }]}
      rows={() =>
        ENDS.flatMap(({ end }) =>
          barsOf(end).map(({ place, ...bar }) => ({
            ...bar,
            baseNpvc: base,
            currency: problem.currency,
            input: factorName(factors[place]),
          })),
        )
      }
      plot={() => ({
        height: 60 + 44 * factors.length,
        marginTop: 12,
        marginLeft: marginFor(labels, 160),
        x: valueAxis(withUnit('Net present cost', problem.currency), {
          tickFormat: compact,
          labelAnchor: 'center',
          inset: 100,
          nice: false,
        }),
        y: {
          label: null,
          domain: factors.map((_, place) => place),
          tickFormat: (place: number) => labels[place],
          tickSize: 0,
          padding: 0.68,
          paddingOuter: 0.4,
        },
        marks: [
          ENDS.map(({ end, color, dy }) => [
            Plot.barX(barsOf(end), { y: 'place', x1: base, x2: at.x, fill: color, dy }),
            [-1, 1].map((side) =>
              Plot.text(
                barsOf(end).filter((bar) => (at.x(bar) < base ? -1 : 1) === side),
                { ...at, text, dy, dx: 5 * side, textAnchor: side < 0 ? 'end' : 'start' },
              ),
            ),
          ]),
          Plot.ruleX([base], { strokeWidth: 1.5 }),
        ],
      })}
    />
  );
}

function switchText({ factor, switches }: Factor, side: number): string {
  const found = switches.find(({ changed }) => Math.sign(changed.change) === side);
  if (!found) return 'The same';
  const [from, to] = [found.unchangedAt, found.changed.change].map((change) => changeText(factor, change));
  return `${firstWork(found.changed)} (switches between ${from} and ${to})`;
}

export function SensitivityResult({ job }: { job: Job & Source }) {
  const query = useQuery(STUDY, { id: job.id });
  return (
    <Loaded query={query}>
      {({ study }) => {
        if (!study) return <NoResult job={job} />;
        const { base, run, factors, problem } = study;
        const cap = study.settings.maxSpalling;
        if (!base || base.npvc === null || cap === null) return <NoResult job={job} />;
        const front = run && (
          <a className="button" href={href([], { run: run.id, cap })}>
            Show the front
          </a>
        );
        return (
          <>
            <Card title="The plan before any change" tools={front}>
              <Facts
                facts={{
                  Run: run ? <JobLink job={run} /> : 'Deleted',
                  [riskWords(problem.scale).cap]: exactPercent(cap),
                  'Net present cost': money(base.npvc, problem.currency),
                  'First action': firstWork(base),
                }}
              />
              <Tornado study={study} base={base.npvc} cap={cap} job={job} />
            </Card>
            <Card title="Where the first action changes">
              <Table<Factor>
                title="First actions"
                rows={factors}
                summary="A change that comes and goes again inside a range is not seen."
                columns={[
                  { title: 'Input', value: (row) => factorName(row) },
                  { title: 'Range', value: ({ factor, high }) => changeText(factor, high.change).replace('+', '±') },
                  { title: 'First action when it is lower', value: (row) => switchText(row, -1) },
                  { title: 'First action when it is higher', value: (row) => switchText(row, 1) },
                  numberColumn(withUnit('Swing in cost', problem.currency), (row) => row.swing, whole),
                ]}
              />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
