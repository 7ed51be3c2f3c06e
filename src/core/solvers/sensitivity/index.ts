import type { ActionName } from '../../model/actions';
import { workOf } from '../../model/catalogue';
import { cheapestUnder } from '../../model/front';
import { parseProblem, type Problem } from '../../model/problem';
import { DeckwiseError, fieldError } from '../../plumbing/errors';
import { parseInput } from '../../plumbing/validation';
import { solveAcross } from '../across';
import { factorsOf, sensitivitySchema, type Factor, type FactorName } from './factors';

/** The cheapest plan under the cap, with one input changed. Its figures are null if no plan meets the cap. */
export interface SensitivityPoint {
  readonly change: number;
  readonly npvc: number | null;
  readonly spalling: number | null;
  readonly schedule: string | null;
  /** Null also for a plan with no work. */
  readonly firstAction: ActionName | null;
  /** That work's treatment, by name. */
  readonly firstTreatment: string | null;
  /** A calendar year; with no start year, a plan year from 0. */
  readonly firstActionYear: number | null;
  readonly provenOptimal: boolean;
}

/** Somewhere between `unchangedAt` and `changed.change`, the best plan starts differently. */
export interface FirstActionSwitch {
  readonly unchangedAt: number;
  readonly changed: SensitivityPoint;
}

export interface FactorSensitivity {
  readonly factor: FactorName;
  /** Whose cost or life it is. */
  readonly treatment?: string;
  readonly low: SensitivityPoint;
  readonly high: SensitivityPoint;
  /** The spread of NPVC over the two ends and the base; null if an end has no plan. */
  readonly swing: number | null;
  readonly switches: readonly FirstActionSwitch[];
  /** Every solve, by its change, the base included. */
  readonly points: readonly SensitivityPoint[];
}

export interface Sensitivity {
  readonly base: SensitivityPoint;
  /** In the order of a tornado chart: widest first. */
  readonly factors: readonly FactorSensitivity[];
  readonly warnings: readonly string[];
}

export interface SensitivityOptions {
  readonly weights?: readonly number[];
  readonly settings?: unknown;
  /** The calendar year of plan year 0. */
  readonly startYear?: number;
  readonly onProgress?: (share: number) => void;
}

const NO_PLAN = {
  npvc: null,
  spalling: null,
  schedule: null,
  firstAction: null,
  firstTreatment: null,
  firstActionYear: null,
};

function cheapestPlan(
  problems: readonly Problem[],
  { weights, startYear = 0 }: SensitivityOptions,
  cap: number,
): Omit<SensitivityPoint, 'change'> {
  try {
    const { front, provenOptimal } = solveAcross(problems, { weights });
    const plan = cheapestUnder(front, cap);
    if (!plan) return { ...NO_PLAN, provenOptimal };
    const { npvc, spalling, schedule } = plan;
    const work = workOf(problems[0], schedule).at(0);
    const first = work && {
      firstAction: work.action.kind,
      firstTreatment: work.action.name,
      firstActionYear: startYear + work.year,
    };
    return { ...NO_PLAN, npvc, spalling, schedule, ...first, provenOptimal };
  } catch (error) {
    if (!(error instanceof DeckwiseError) || !['INFEASIBLE', 'NO_PLAN_FOUND'].includes(error.code)) throw error;
    return { ...NO_PLAN, provenOptimal: error.code === 'INFEASIBLE' };
  }
}

const startsAlike = (a: SensitivityPoint, b: SensitivityPoint): boolean =>
  a.firstTreatment === b.firstTreatment &&
  a.firstActionYear === b.firstActionYear &&
  (a.npvc === null) === (b.npvc === null);

/** Changes one input at a time, and solves again. Several problems are several climates, as for `solveAcross`. */
export function analyseSensitivity(problems: readonly Problem[], options: SensitivityOptions = {}): Sensitivity {
  const settings = parseInput(sensitivitySchema, options.settings ?? {}, 'settings');
  const varied = factorsOf(problems[0]).filter(({ range }) => settings[range] > 0);
  const base = { change: 0, ...cheapestPlan(problems, options, settings.maxSpalling) };
  if (base.npvc === null)
    throw fieldError(
      'maxSpalling',
      `no plan keeps spalling at or under ${settings.maxSpalling}, so there is none to vary`,
      'INFEASIBLE',
    );
  const baseNpvc = base.npvc;
  let sidesDone = 0;

  function analyse({ factor, treatment, range, vary }: Factor): FactorSensitivity {
    const points: SensitivityPoint[] = [base];
    const switches: FirstActionSwitch[] = [];
    const at = (change: number): SensitivityPoint => {
      const changed = problems.map((problem) => parseProblem(vary(problem, change), `the problem under ${range}`));
      points.push({ change, ...cheapestPlan(changed, options, settings.maxSpalling) });
      return points[points.length - 1];
    };
    const [low, high] = [-settings[range], settings[range]].map((limit) => {
      const end = at(limit);
      if (!startsAlike(end, base)) {
        let [unchangedAt, changed] = [0, end];
        for (let step = 0; step < settings.refinements; step++) {
          const middle = at((unchangedAt + changed.change) / 2);
          if (startsAlike(middle, base)) unchangedAt = middle.change;
          else changed = middle;
        }
        switches.push({ unchangedAt, changed });
      }
      options.onProgress?.(++sidesDone / (2 * varied.length));
      return end;
    });
    const costs = low.npvc === null || high.npvc === null ? null : [low.npvc, high.npvc, baseNpvc];
    const swing = costs && Math.max(...costs) - Math.min(...costs);
    return { factor, treatment, low, high, swing, switches, points: points.sort((a, b) => a.change - b.change) };
  }

  const factors = varied.map(analyse).sort((a, b) => (b.swing ?? Number.MAX_VALUE) - (a.swing ?? Number.MAX_VALUE));
  const points = [base, ...factors.flatMap((factor) => factor.points)];
  const warnings = [
    points.some((point) => point.npvc === null) && 'Under some changes no plan meets the cap and the constraints.',
    points.some((point) => !point.provenOptimal) &&
      'Some solves are not proven optimal; see provenOptimal on each point.',
  ];
  return { base, factors, warnings: warnings.filter((warning) => warning !== false) };
}
