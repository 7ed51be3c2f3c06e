// The fields of forms that build on a run, in the words of that run's scale and treatments.
import type { ReactNode } from 'react';
import { Field } from '../forms/field';
import { Fields } from '../forms/form';
import { SchemaFields } from '../forms/schema-fields';
import { actionsOf, actionText, TREATMENT_REF } from '../shared/actions';
import { graphql } from '../shared/graphql';
import { useQuery } from '../shared/query';
import { riskWords } from '../shared/risk';
import { useRoute } from '../shared/route';
import { isCorrosion, SCALE } from '../shared/scale';
import { InspectionFields } from './condition-update';

const OF_PLAN = graphql(
  `query ($id: ID!, $given: Boolean!) {
    solution(id: $id) @include(if: $given) { run { problem { scale { ...Scale } treatments { ...TreatmentRef } } } }
  }`,
  [SCALE, TREATMENT_REF],
);

const OF_RUN = graphql(
  `query ($id: ID!, $given: Boolean!) { run(id: $id) @include(if: $given) { problem { scale { ...Scale } } } }`,
  [SCALE],
);

/** A wrong id is left for the form's own refusal. */
function useIdInUrl(param: string) {
  const id = useRoute().params.get(param) ?? '';
  return { id, given: id !== '' };
}

export function ReplanFields({ children }: { children: ReactNode }) {
  const problem = useQuery(OF_PLAN, useIdInUrl('solution')).data?.solution?.run.problem;
  const letters = problem ? ` ${actionsOf(problem.treatments).map(actionText).join('; ')}.` : '';
  return (
    <>
      <Fields title="The plan that was followed">
        <Field name="solution" label="Plan" hint="Filled in by a plan’s “Inspect and plan again”." required />
        <Field
          name="actionsTaken"
          label="Work done"
          hint={`A letter for each past year; as planned, if blank.${letters}`}
        />
        {children}
      </Fields>
      <InspectionFields scale={problem?.scale} />
    </>
  );
}

export function SensitivityFields() {
  const scale = useQuery(OF_RUN, useIdInUrl('run')).data?.run?.problem.scale;
  const labels = scale && isCorrosion(scale) ? {} : { maxSpalling: scale ? riskWords(scale).cap : 'Cap' };
  return <SchemaFields type="SensitivityInput" except={['label']} labels={labels} />;
}
