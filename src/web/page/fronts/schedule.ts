import { actionOf, NOTHING } from '../shared/actions';
import type { Choice } from './front';

const MAX_YEARS = 150;

/** Whether a schedule from the URL can be drawn. If not, the server says what is wrong with it. */
export const isDrawable = ({ front, schedule }: Choice): boolean =>
  schedule.length > 0 &&
  schedule.length <= MAX_YEARS &&
  [...schedule].every((letter) => front.actions.some((action) => action.letter === letter));

export const timesOf = ({ schedule }: Choice, letter: string): number => schedule.split(letter).length - 1;

/** As "2031 Sealer; 2040 Rigid overlay". The server has the same only for plans on a front, not for edited ones. */
export const workText = ({ front, schedule }: Choice): string =>
  [...schedule]
    .flatMap((letter, year) =>
      letter === NOTHING.letter ? [] : `${front.problem.startYear + year} ${actionOf(front.actions, letter).label}`,
    )
    .join('; ');
