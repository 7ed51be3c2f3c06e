import * as Plot from '@observablehq/plot';
import { Figure, valueAxis } from '../shared/figure';
import { Field, Fields } from '../shared/form';
import { percent } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { STATES } from '../shared/palette';
import { Provenance, type Source } from '../shared/provenance';
import { MatrixTable } from '../shared/table';

const STAGES = [
  ['prior', 'Expected (prior)'],
  ['observed', 'Reported'],
  ['posterior', 'Concluded (posterior)'],
] as const;

export const UPDATE = graphql(
  `fragment Update on ConditionUpdate { year prior observed posterior errorMatrix warnings }`,
);
type Update = ResultOf<typeof UPDATE>;

export const InspectionFields = () => (
  <Fields title="The inspection">
    <Field name="inspection.year" label="Year" reads="number" hint="Before any work in that year." required />
    <Field
      name="inspection.stateProbabilities"
      label="Shares reported"
      reads="numbers"
      hint="Sound, corroding, cracked, spalled: as 0.1, 0.3, 0.4, 0.2."
    />
    <Field
      name="inspection.state"
      label="Or one state for the deck"
      reads="number"
      blank="None"
      options={STATES.map(({ label }, state) => [String(state + 1), label])}
      hint="With neither, that year’s stored inspection is used."
    />
    <Field
      name="inspection.errorMatrix"
      label="Error matrix"
      reads="matrix"
      hint="Four chances for each true state, with semicolons between the rows; an assumed one, if blank."
    />
  </Fields>
);

export function UpdateFigure({ update, sources }: { update: Update; sources: readonly Source[] }) {
  const rows = STAGES.flatMap(([key, stage]) =>
    STATES.map(({ label }, state) => ({ stage, state: label, share: update[key][state] })),
  );
  const styleOf = (row: Row) => STATES.find(({ label }) => label === row.state)!;
  type Row = (typeof rows)[number];
  const stacked = { x: 'stage', y: 'share', z: 'state', reverse: true };
  return (
    <>
      <div className="columns wide">
        <Figure
          title={`The inspection of ${update.year}`}
          note="Weighed against the model by Bayes’ rule."
          sources={sources}
          legend={STATES}
          rows={() => rows}
          plot={() => ({
            height: 270,
            x: { label: null, domain: STAGES.map(([, stage]) => stage), padding: 0.25, tickSize: 0 },
            y: valueAxis('Share of the deck', { domain: [0, 1], tickFormat: percent }),
            color: { type: 'identity' },
            marks: [
              Plot.barY(rows, { ...stacked, fill: (row: Row) => styleOf(row).color }),
              Plot.text(
                rows,
                Plot.stackY({
                  ...stacked,
                  text: (row: Row) => (row.share < 0.06 ? '' : percent(row.share)),
                  fill: (row: Row) => styleOf(row).text,
                }),
              ),
            ],
          })}
        />
        <MatrixTable
          title="Error matrix: the chance of each report"
          matrix={update.errorMatrix}
          from="Truly"
          to="Reported"
        />
      </div>
      <Provenance sources={[{ inputs: [], assumptions: [], warnings: update.warnings }]} open />
    </>
  );
}
