import { unique } from './format';
import { isCorrosion, type Scale } from './scale';

const SPALLING = {
  noun: 'spalling',
  worst: 'Worst spalling',
  cap: 'Spalling cap',
  axis: 'Spalled share of the deck in its worst year',
};

/** What people are shown for the figure that the API names `spalling`, over all the scales in view. */
export function riskWords(...scales: readonly Scale[]): typeof SPALLING {
  if (scales.every(isCorrosion)) return SPALLING;
  const noun = `chance of being ${unique(scales.map(({ failedWord }) => failedWord)).join(' or ')}`;
  return { noun, worst: `Highest ${noun}`, cap: `Cap on the ${noun}`, axis: `Highest ${noun} in any year` };
}
