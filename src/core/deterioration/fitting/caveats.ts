import type { InspectionHistory, Rival } from './inputs';
import { reachableShares } from './likelihood';
import type { FittedProbability, PredictionScores } from './result';
import { countPairs, type Sample } from './sample';
import { FEW_BRIDGES } from './uncertainty';

/** An interval whose ends differ by more than this factor tells little. */
const WIDE_RATIO = 4;

export const isWide = (low: number, high: number): boolean => high > WIDE_RATIO * low;

/**
 * Warnings that count a fit's own bridges, or speak of its options, by how they open. They stay with the fit: on a plan
 * they would read as faults of the deck that is planned. Stored warnings are text, so their words must tell them.
 */
const OF_THE_SAMPLE = [
  'Decks that are not concrete are left out',
  'A deck rating of 0 is read as failed',
  'holdOutShare is not used',
  'No bridge is held out',
  "The deck's age is unknown in",
];

/** What a plan must repeat of its model's fit. */
export const warningsForPlans = (warnings: readonly string[]): string[] =>
  warnings
    .filter((warning) => !OF_THE_SAMPLE.some((opening) => warning.startsWith(opening)))
    .map((warning) => `Of the model's fit: ${warning}`);

export const tooFewWarning = (bridgesUsed: number): string | false =>
  bridgesUsed < FEW_BRIDGES &&
  `Too few bridges for a dependable fit: ${bridgesUsed} used, where ${FEW_BRIDGES} is the least and hundreds are better.`;

const shown = (value: number): number => Number(value.toPrecision(2));

export function probabilityWarnings(probabilities: readonly FittedProbability[]): string[] {
  return probabilities.flatMap(({ fromState, toState, probability, low, high, identified }) => {
    const move = `the yearly probability of moving from state ${fromState} to ${toState}`;
    const interval = `its 95 % interval is ${shown(low)} to ${shown(high)}`;
    if (!identified) {
      return `The data cannot tell ${move}: the highest fitted one, ${shown(probability)}, stands in for it. Do not plan with this model.`;
    }
    if (probability === 0) return `The fit puts ${move} at 0, so no deck ever makes that move; ${interval}.`;
    if (probability === 1)
      return `The fit puts ${move} at 1, as the inspections are too far apart to time it; ${interval}.`;
    return isWide(low, high) ? `The data say little of ${move}: ${interval}.` : [];
  });
}

export function sampleWarnings({ fitted, counts }: Sample, histories: readonly InspectionHistory[]): string[] {
  const { bridgesUsed, pairsUsed, pairsImproved, pairsRebuilt } = counts;
  const repaired = pairsImproved + pairsRebuilt;
  const leaps = countPairs(fitted, (pair) =>
    reachableShares(pair).some((share, state) => state > 1 && share < pair.after[state]),
  );
  return [
    tooFewWarning(bridgesUsed),
    repaired > 0 &&
      `Left out as repaired or rebuilt: ${repaired} of ${repaired + pairsUsed} pairs of inspections. ` +
        'Owners repair the worst decks, and a repair that raised no rating stays in, so the fit may be too slow; ' +
        'where ratings rise only because inspectors differ, leaving those out makes it too fast.',
    leaps > 0 &&
      `In ${leaps} of ${pairsUsed} pairs some of the deck moved more than one state a year, which the model cannot. ` +
        'That share counts as having moved one state a year, so the fit is too slow for it.',
    mixesMappings(histories) &&
      'One rating stands for different states in different inspections, so a change of rating mapping may pass for wear or repair. Import them with one mapping.',
  ].filter((warning) => warning !== false);
}

function mixesMappings(histories: readonly InspectionHistory[]): boolean {
  const seen = new Map<string, readonly number[]>();
  return histories.some(({ inspections }) =>
    inspections.some(({ scale, rating, stateProbabilities }) => {
      // An element's rating is its shares, rounded, so equal ones need not map alike.
      if (rating === null || !['NBI', 'BCI', 'GOOD_FAIR_POOR'].includes(scale)) return false;
      const key = `${scale} ${rating}`;
      const first = seen.get(key) ?? stateProbabilities;
      seen.set(key, first);
      return first.some((share, state) => Math.abs(share - stateProbabilities[state]) > 1e-6);
    }),
  );
}

export function validationWarnings(
  { heldOut }: Sample,
  validation: readonly PredictionScores[],
  holdOutShare: number,
  rivals: readonly Rival[],
): string[] {
  if (holdOutShare === 0) {
    return rivals.length > 0 ? ['No bridge is held out, so the rivals are not scored; set holdOutShare above 0.'] : [];
  }
  const tested = validation[0]?.bridges ?? 0;
  const ageless = countPairs(heldOut, ({ deckAge }) => deckAge === null);
  const better = validation.filter(({ scoreAboveFit }) => scoreAboveFit < 0).map(({ name }) => `"${name}"`);
  return [
    tested < FEW_BRIDGES && `Too few unrepaired bridges are held out to judge the predictions: ${tested}.`,
    better.length > 0 && `On the unrepaired held-out decks the fit predicts worse than ${better.join(', ')}.`,
    ageless > 0 &&
      rivals.some(({ model }) => model.indexedBy === 'DECK_AGE') &&
      `The deck's age is unknown in ${ageless} of the held-out pairs; rivals by deck age take it as 0.`,
  ].filter((warning) => warning !== false);
}

/** These go with the published model. */
export function assumptionsOf({ fitted, counts }: Sample): string[] {
  const scales = new Set(fitted.flatMap((pairs) => pairs.map(({ scale }) => scale)));
  scales.delete('STATES');
  const heldOut = counts.bridgesHeldOut > 0 ? `, with ${counts.bridgesHeldOut} more held out` : '';
  return [
    `The matrix is fitted to past inspections (pairs: ${counts.pairsUsed}; bridges: ${counts.bridgesUsed}${heldOut}). It is assumed to hold for every deck, age and year, with moves of one state a year at most.`,
    'A deck that was neither rebuilt nor rated better between two inspections is assumed to have had no repair; routine upkeep is part of the fitted rates.',
    ...(scales.size > 0
      ? [
          `The fitted states come from ${[...scales].sort().join(' and ')} ratings by an assumed mapping, whose error the intervals leave out.`,
        ]
      : []),
  ];
}
