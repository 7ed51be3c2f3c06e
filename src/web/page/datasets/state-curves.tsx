import * as Plot from '@observablehq/plot';
import { sum } from 'd3';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { percent } from '../shared/format';
import { INK, seriesStyle } from '../shared/palette';
import type { Source } from '../shared/provenance';
import { shareName, statesOf, type Scale } from '../shared/scale';

type Matrix = number[][];

/** The shares of a new deck that is never repaired, at ages 0 to `years`. The last matrix repeats. */
export function curvesOf(tpms: readonly Matrix[], years: number): number[][] {
  const curves = [tpms[0].map((_, state): number => (state ? 0 : 1))];
  for (let age = 0; age < years; age++) {
    const tpm = tpms[Math.min(age, tpms.length - 1)];
    curves.push(tpm.map((_, to) => sum(curves[age], (share, from) => share * tpm[from][to])));
  }
  return curves;
}

interface StateCurvesProps {
  title: string;
  note?: string;
  scale: Scale;
  matrices: number[][];
  physics?: number[][];
  sources: readonly Source[];
}

export function StateCurves({ title, note, scale, matrices, physics, sources }: StateCurvesProps) {
  const styles = statesOf(scale).map(({ label, line }, state) => ({ label, ...seriesStyle(state), color: line }));
  const dash = '5 4';
  const every = Math.ceil(matrices.length / 12);
  const marksOf = (curves: number[][], line: Plot.LineOptions, hollow: boolean) =>
    styles.map(({ color, shape }, state) => {
      const points = curves.map((shares, age) => [age, shares[state]]);
      const marked = points.filter(([age]) => age % every === (hollow ? Math.floor(every / 2) : 0));
      return [
        Plot.line(points, { stroke: color, ...line }),
        Plot.dot(marked, { symbol: shape, r: 3, stroke: color, strokeWidth: 1, fill: hollow ? '#fff' : color }),
      ];
    });
  const marks = [
    marksOf(physics ?? matrices, { strokeWidth: 2 }, false),
    physics && marksOf(matrices, { strokeDasharray: dash }, true),
  ];
  const lines = [
    { label: 'Physics', color: INK, dash: 'none' },
    { label: 'Matrices', color: INK, dash },
  ];
  return (
    <Figure
      {...{ title, note, sources }}
      legend={[...styles.map(({ label, color, shape }) => ({ label, color, shape })), ...(physics ? lines : [])]}
      plot={() => ({
        height: 270,
        x: yearAxis('Age (years)'),
        y: valueAxis(shareName(scale), { domain: [0, 1], tickFormat: percent }),
        marks,
      })}
      rows={() =>
        matrices.flatMap((shares, ageYears) =>
          styles.map(({ label }, state) => ({
            ageYears,
            state: label,
            matrices: shares[state],
            ...(physics && { physics: physics[ageYears][state] }),
          })),
        )
      }
    />
  );
}
