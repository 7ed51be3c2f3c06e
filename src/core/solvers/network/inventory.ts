import { pricesIn, type CostTable } from '../../model/cost-table';
import type { Problem } from '../../model/problem';
import { findStartingPoint, type Condition, type StartingPoint } from '../../model/starting-point';
import type { State } from '../../model/states';
import { matricesFor, type TransitionModel } from '../../model/transition-model';
import { fieldError } from '../../plumbing/errors';
import { NO_TREATMENTS_IN_NETWORKS, type Network } from './network';

export interface InventoryDeck {
  readonly key: string;
  readonly deckArea: number;
  readonly deckYear: number | null;
  /** The latest up to the start year. */
  readonly condition?: Condition;
  /** The deck's own state curves, if its model was derived for it. */
  readonly modelledStates?: readonly State[];
  /** Index into the inventory's models. */
  readonly model: number;
  readonly weight: number;
  readonly committedActions?: Problem['committedActions'];
}

/** A network as an agency knows it, already validated: decks with ages and inspections, sharing prices and models. */
export interface Inventory {
  readonly decks: readonly InventoryDeck[];
  readonly models: readonly TransitionModel[];
  readonly costs: CostTable;
  readonly startYear: number;
  readonly horizonYears: number;
  readonly tailYears: number;
  readonly annualBudgets: readonly number[];
  readonly minYearsBetweenActions?: number;
}

/** Each deck starts as it would in a run. Decks that are alike share their matrices and are aged once. */
export function networkOf(inventory: Inventory): { network: Network; starts: StartingPoint[] } {
  const { decks, models, startYear, horizonYears, tailYears, minYearsBetweenActions } = inventory;
  const { unitCosts, ...rates } = pricesIn(inventory.costs, startYear);
  if (!unitCosts) throw fieldError('costTable', NO_TREATMENTS_IN_NETWORKS);
  const shared = { ...rates, unitCosts, horizonYears, minYearsBetweenActions };
  const known = new Map<string, { start: StartingPoint; matrices: ReturnType<typeof matricesFor> }>();
  const placed = decks.map(({ model, deckYear, condition, modelledStates }) => {
    const likeness = JSON.stringify([model, deckYear, condition]);
    let found = known.get(likeness);
    if (!found) {
      const start = findStartingPoint(
        { deckYear, conditions: condition ? [condition] : [], modelledStates },
        models[model],
        startYear,
      );
      known.set(
        likeness,
        (found = { start, matrices: matricesFor(models[model], start.deckAge, horizonYears + tailYears) }),
      );
    }
    return found;
  });
  const problems = decks.map(({ deckArea, committedActions }, index) => {
    const { start, matrices } = placed[index];
    return { ...shared, ...matrices, deckArea, committedActions, initialState: start.initialState };
  });
  const [weights, names] = [decks.map(({ weight }) => weight), decks.map(({ key }) => key)];
  return {
    network: { decks: problems, budgets: inventory.annualBudgets, tailYears, weights, names },
    starts: placed.map(({ start }) => start),
  };
}
