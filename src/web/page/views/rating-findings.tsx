import { percent, whole } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card } from '../shared/layout';
import { nameOf, VERSION_REF, versionHref } from '../shared/provenance';
import { numberColumn, Table } from '../shared/table';

const SKILL = graphql(
  `fragment Skill on PredictionScores { name years pairs skill skillLow skillHigh predictedFailed observedFailed }`,
);

export const RATING_FINDINGS = graphql(
  `fragment RatingFindings on InspectionFit {
    ratings { summary families { name bridges transitionModel { ...VersionRef } } }
    unrepaired: validation { ...Skill }
    all: validationWithRepairs { ...Skill }
  }`,
  [SKILL, VERSION_REF],
);

export function RatingFindings({ fit: { ratings, unrepaired, all } }: { fit: ResultOf<typeof RATING_FINDINGS> }) {
  const rows = Object.entries({ All: all, Unrepaired: unrepaired }).flatMap(([decks, scores]) =>
    scores.flatMap((row) => (row.name === 'no change' || row.skill === null ? [] : { ...row, decks })),
  );
  return (
    <>
      <Card title="In words">
        <ul>
          {ratings?.summary.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </Card>
      <Card title="How it forecasts bridges that it has not seen">
        <Table<(typeof rows)[number]>
          title="Scores"
          rows={rows}
          summary="Skill is the share of the error of “no change” that a model saves."
          columns={[
            { title: 'Decks', value: (row) => row.decks },
            { title: 'Years ahead', value: (row) => row.years ?? 'Next rating' },
            { title: 'Model', value: (row) => row.name },
            numberColumn('Forecasts', (row) => row.pairs, whole),
            numberColumn('Skill', (row) => row.skill, percent),
            numberColumn('95 % interval from', (row) => row.skillLow, percent),
            numberColumn('To', (row) => row.skillHigh, percent),
            numberColumn('Expected poor', (row) => row.predictedFailed, percent),
            numberColumn('Were poor', (row) => row.observedFailed, percent),
          ]}
        />
      </Card>
      {!!ratings?.families.length && (
        <Card title="Families">
          <Table<(typeof ratings.families)[number]>
            title="Families"
            rows={ratings.families}
            summary="A deck belongs to the first that holds it."
            columns={[
              { title: 'Family', value: (row) => row.name },
              numberColumn('Bridges', (row) => row.bridges, whole),
              {
                title: 'Model',
                value: (row) => nameOf(row.transitionModel),
                show: ({ transitionModel }) => <a href={versionHref(transitionModel)}>{nameOf(transitionModel)}</a>,
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
