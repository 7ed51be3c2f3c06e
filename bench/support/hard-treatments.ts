// Problems with treatments that are made to be harder than the reference cases. Every figure in them is made up.
import { parseProblem, type Problem } from '../../src/core/model/problem';
import { repriced, type Treatment } from '../../src/core/model/treatment';
import { reference } from '../../test/support/problems';

const named = (name: string): Problem => reference(`treatments/${name}`).problem;

/** The seven, and a dearer, longer-lasting kind of five of them. */
function twelveTreatments(): Treatment[] {
  const seven = named('rated-6-seven-treatments').treatments ?? [];
  const better = seven
    .filter(({ kind }) => kind !== 'REPLACEMENT')
    .map(({ protection, ...treatment }, index) => ({
      ...repriced(treatment, 1.3),
      code: 'UVWXY'[index],
      name: `${treatment.name}, better`,
      protection: {
        years: (protection?.years ?? 0) + 4,
        rateFactors: (protection?.rateFactors ?? Array(6).fill(1)).map((factor) => 0.9 * factor),
      },
    }));
  return [...seven, ...better];
}

/** Rare falls of several ratings, likelier from 9 than from 8, as a matrix fitted to inspections has them. */
function withLongFalls([tpm]: Problem['tpms']): Problem['tpms'] {
  const chances = [0.001, 0.0002, 0.0003, 0.002, 0.005];
  return [
    tpm.map((row, from) =>
      row.map((share, to) => share + (chances[from] ?? 0) * (Number(to === 6) - Number(to === from))),
    ),
  ];
}

export function hardCases(): Record<string, Problem[]> {
  const [four, seven, byAge] = ['rated-6', 'rated-6-seven-treatments', 'rated-7-by-age-with-budget'].map(named);
  const changed = (more: Partial<Treatment>): Treatment[] =>
    (four.treatments ?? []).map((treatment) => ({ ...treatment, ...more }));
  const faster = (speed: number): Problem => ({
    ...four,
    tpms: [
      four.tpms[0].map((row, from) => row.map((share, to) => (to === from ? 1 - speed * (1 - share) : speed * share))),
    ],
  });
  const cases = {
    '4 treatments, 3 climates': [four, faster(1.2), faster(1.5)],
    '4 treatments, long falls': [{ ...four, tpms: withLongFalls(four.tpms) }],
    '4 treatments, 75 years': [{ ...four, horizonYears: 75 }],
    '4 treatments, 75 years, by age': [{ ...byAge, horizonYears: 75 }],
    '7 treatments, 75 years': [{ ...seven, horizonYears: 75 }],
    '12 treatments, 40 years': [{ ...seven, treatments: twelveTreatments() }],
    '12 treatments, 50 years': [{ ...seven, treatments: twelveTreatments(), horizonYears: 50 }],
    '12 treatments, 75 years': [{ ...seven, treatments: twelveTreatments(), horizonYears: 75 }],
    '4 treatments, no waits': [{ ...four, treatments: changed({ waitYears: 1 }) }],
    '4 treatments, no waits or counts': [{ ...four, treatments: changed({ waitYears: 1, maxTimes: undefined }) }],
  };
  return Object.fromEntries(
    Object.entries(cases).map(([name, problems]) => [name, problems.map((one) => parseProblem(one))]),
  );
}
