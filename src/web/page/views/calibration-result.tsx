import { figure, words } from '../shared/format';
import { graphql } from '../shared/graphql';
import type { Job } from '../shared/job';
import { Card, Empty, Facts, Loaded } from '../shared/layout';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';
import { measureColumn, numberColumn, Table } from '../shared/table';

const FIT = graphql(`query ($id: ID!) {
  calibration(id: $id) {
    fit {
      parameter value unit plausible plausibilityReason residualUnit residuals { ageYears depthMm observed modelled }
    }
  }
}`);

export function CalibrationResult({ job: { id } }: { job: Job }) {
  const query = useQuery(FIT, { id });
  return (
    <Loaded query={query}>
      {({ calibration }) => {
        const fit = calibration?.fit;
        return fit ? (
          <Card
            title="The fit"
            tools={
              <a className="button" href={href(['new'], { calibration: id })}>
                Plan with it
              </a>
            }
          >
            <Facts
              facts={{
                [`${words(fit.parameter)} (${fit.unit})`]: figure(fit.value),
                [fit.plausible ? 'Plausible' : 'Not plausible']: fit.plausibilityReason,
              }}
            />
            <Table<(typeof fit.residuals)[number]>
              title="Observations"
              rows={fit.residuals}
              columns={[
                numberColumn('Age (years)', (row) => row.ageYears),
                measureColumn('Depth', 'depth', (row) => row.depthMm),
                numberColumn(`Observed (${fit.residualUnit})`, (row) => row.observed),
                numberColumn(`Modelled (${fit.residualUnit})`, (row) => row.modelled),
              ]}
            />
          </Card>
        ) : (
          <Empty>It has no fit.</Empty>
        );
      }}
    </Loaded>
  );
}
