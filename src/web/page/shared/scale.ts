import { interpolateLab, piecewise } from 'd3';
import { capital, listed } from './format';
import { graphql, type ResultOf } from './graphql';
import { INK, textOn } from './palette';

export const SCALE = graphql(`fragment Scale on Scale { name states failedStates failedWord }`);
export type Scale = ResultOf<typeof SCALE>;

/** For what the server keeps on this scale alone: a bridge's own shares, derived models and fits to shares. */
export const CORROSION: Scale = {
  name: 'corrosion',
  states: ['sound', 'corroding', 'cracked', 'spalled'],
  failedStates: 1,
  failedWord: 'spalled',
};

// The server refuses these two names to any other scale.
export const isCorrosion = ({ name }: Scale): boolean => name === CORROSION.name;
export const isRated = ({ name }: Scale): boolean => name === 'NBI';

/** Two scales of one name can still differ in their states. */
export const sameScale = (a: Scale, b: Scale): boolean => JSON.stringify(a) === JSON.stringify(b);

export interface State {
  label: string;
  /** As it stands inside a sentence. */
  inline: string;
  /** Short enough to be written on a chart. */
  mark: string;
  /** The label, with its mark where that does not follow from it. */
  legend: string;
  color: string;
  text: string;
  /** The fills are too pale for lines. */
  line: string;
}

const CORROSION_COLORS = [
  { color: '#d5e6f2', text: INK, line: '#0072b2' },
  { color: '#f0c565', text: INK, line: '#e69f00' },
  { color: '#dc7a30', text: INK, line: '#d55e00' },
  { color: '#70202c', text: '#fff', line: '#70202c' },
];

const ramp = (...stops: string[]): ((at: number) => string) => piecewise(interpolateLab, stops);
const FILLS = ramp('#e6f0f8', '#b9d9ec', '#b4cf8a', '#e0ac3f', '#dc7a30');
const LINES = ramp('#6cbcec', '#3fb58b', '#c98a00', '#d55e00');
const FAILED = ramp('#ad2e2e', '#3f0f1b');

/** Darker is worse, in any colour vision, and only failed states are red. */
function colorsOf(scale: Scale, state: number) {
  if (isCorrosion(scale)) return CORROSION_COLORS[state];
  const { states, failedStates } = scale;
  const working = states.length - failedStates;
  if (state >= working) {
    const color = FAILED(failedStates > 1 ? (state - working) / (failedStates - 1) : 0.5);
    return { color, text: textOn(color), line: color };
  }
  const at = state / Math.max(1, working - 1);
  return { color: FILLS(at), text: INK, line: LINES(at) };
}

function namesOf(scale: Scale, name: string, state: number) {
  if (isRated(scale)) {
    const label = `Rating ${name}`;
    return { label, inline: `rated ${name}`, mark: name.replace(/(\d) or less/, '≤$1'), legend: label };
  }
  // Where a state is named by a number, its place on the scale would be taken for its name.
  if (scale.states.some((each) => /^\d+$/.test(each))) {
    const [label, inline] = /^\d/.test(name) ? [`State ${name}`, `state ${name}`] : [name, name];
    return { label, inline, mark: name.length > 3 ? '' : name, legend: label };
  }
  const label = capital(name);
  return { label, inline: name, mark: String(state + 1), legend: `${state + 1}: ${label}` };
}

/** Best first. */
export const statesOf = (scale: Scale): State[] =>
  scale.states.map((name, state) => ({ ...namesOf(scale, name, state), ...colorsOf(scale, state) }));

export const failedText = ({ states, failedStates }: Scale): string => listed(states.slice(-failedStates));

/** Corrosion states are shares of a deck's area; on other scales the whole deck is in one state. */
export const shareName = (scale: Scale): string => (isCorrosion(scale) ? 'Share of the deck' : 'Chance of each state');
