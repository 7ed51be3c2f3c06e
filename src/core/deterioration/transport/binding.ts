/** Freundlich binding, as bound over free chloride, is linear below this concentration in kg/m³. */
const LINEAR_BELOW = 0.01;
const EXPONENT = -0.621;

// The power would be most of a solve's time. Instead, a single-precision float's exponent and top mantissa bits
// pick one of 128 chords an octave, which is within 1e-5 of it.
const DROPPED_BITS = 16;
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

function chordOf(concentration: number): number {
  asFloat[0] = concentration;
  return asBits[0] >> DROPPED_BITS;
}

function startOf(chord: number): number {
  asBits[0] = chord << DROPPED_BITS;
  return asFloat[0];
}

const TABULATED_BELOW = 1024;
const FIRST_CHORD = chordOf(LINEAR_BELOW);
/** Intercept and slope, in turn. */
const CHORDS = new Float64Array(2 * (chordOf(TABULATED_BELOW) - FIRST_CHORD + 1));
for (let index = 0; index < CHORDS.length / 2; index++) {
  const [from, to] = [startOf(FIRST_CHORD + index), startOf(FIRST_CHORD + index + 1)];
  const slope = (to ** EXPONENT - from ** EXPONENT) / (to - from);
  CHORDS.set([from ** EXPONENT - slope * from, slope], 2 * index);
}
const LINEAR_RATIO = LINEAR_BELOW ** EXPONENT;

/** Bound over free chloride, for a binding constant of 1. */
export function bindingRatio(concentrationKgM3: number): number {
  if (concentrationKgM3 <= LINEAR_BELOW) return LINEAR_RATIO;
  if (concentrationKgM3 >= TABULATED_BELOW) return concentrationKgM3 ** EXPONENT;
  const at = 2 * (chordOf(concentrationKgM3) - FIRST_CHORD);
  return CHORDS[at] + CHORDS[at + 1] * concentrationKgM3;
}
