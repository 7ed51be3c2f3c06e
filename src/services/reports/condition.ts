import { classSharesOf, failedPart, isRated, type Scale } from '../../core/model/scale';
import { capital } from '../../core/plumbing/plain-words';
import { tableOf, type Section } from './document';

/** Darker is worse, so that a print in grey reads the same. */
const COLORS = { good: '#cfe3f1', fair: '#e3b24a', failed: '#8f2430' };
const MOST_YEARS_PRINTED = 16;
export const INK = '#1b2733';

interface Band {
  readonly label: string;
  readonly color: string;
  readonly share: (state: readonly number[]) => number;
}

/** Best first: good, fair and poor on ratings; on other scales the best state, those between, and the failed ones. */
function bandsOf(scale: Scale): Band[] {
  const failed = {
    label: capital(scale.failedWord),
    color: COLORS.failed,
    share: (state: readonly number[]) => failedPart(scale, state),
  };
  if (isRated(scale)) {
    const rated = (name: 'good' | 'fair'): Band => ({
      label: capital(name),
      color: COLORS[name],
      share: (state) => classSharesOf({ scale }, state)[name] ?? 0,
    });
    return [rated('good'), rated('fair'), failed];
  }
  const between = scale.states.slice(1, -scale.failedStates);
  const worn: Band = {
    label: capital(between.join(', ')),
    color: COLORS.fair,
    share: (state) => Math.max(0, 1 - state[0] - failed.share(state)),
  };
  return [
    { label: capital(scale.states[0]), color: COLORS.good, share: (state) => state[0] },
    ...(between.length ? [worn] : []),
    failed,
  ];
}

interface Course {
  readonly scale: Scale;
  readonly startYear: number;
  /** The shares in each state at the start, and then at each year end. */
  readonly states: readonly (readonly number[])[];
  /** The failed share at the same times, if no work is done. */
  readonly withNoWork?: readonly number[];
  readonly measure: string;
  readonly note: string;
}

export function conditionSection({ scale, startYear, states, withNoWork, measure, note }: Course): Section {
  const bands = bandsOf(scale);
  const yearAt = (index: number): number => startYear + index - 1;
  const idle = `${capital(scale.failedWord)} with no work`;
  const classes = isRated(scale) ? ' Good is a deck rating of 7 or more, fair is 5 or 6, and poor is 4 or less.' : '';
  return {
    title: 'Condition over time',
    note: `${note} Figures are for the end of each year, so ${startYear - 1} is the start.${classes}`,
    printsEvery: states.length > MOST_YEARS_PRINTED ? 5 : 1,
    chart: {
      across: 'years',
      xLabel: '',
      yLabel: measure,
      bars: bands.toReversed().map(({ label, color, share }) => ({
        label,
        color,
        points: states.map((state, index) => [yearAt(index), share(state)]),
      })),
      lines: withNoWork
        ? [{ label: idle, color: INK, dash: '6 4', points: withNoWork.map((share, index) => [yearAt(index), share]) }]
        : [],
    },
    table: tableOf<number>(
      [
        ['End of', 'label', yearAt],
        ...bands.map(({ label, share }) => [label, 'share', (index: number) => share(states[index])] as const),
        !!withNoWork && [idle, 'share', (index) => withNoWork[index]],
      ],
      [...states.keys()],
    ),
  };
}
