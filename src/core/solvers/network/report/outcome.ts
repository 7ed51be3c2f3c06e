import { entryAt } from '../../../model/problem';
import { classSharesOf } from '../../../model/scale';
import { normalised } from '../../../model/transition-model';
import { cached } from '../../../plumbing/cached';
import { costOf, sum, type Stock } from '../groups';
import { dot } from '../kind';
import type { Condition } from '../result';
import type { Schedules } from '../task';
import { classesOf, courseOf } from './classes';

export interface Outcome {
  readonly objective: number;
  /** For each deck. */
  readonly objectives: number[];
  /** For each year of the horizon and the tail. */
  readonly spending: number[];
  readonly conditions: Condition[];
  /** At the start of year 0. */
  readonly initial: Condition;
}

/** Adds up decks' states, at the start and then at each year end. */
class Tally {
  private readonly areas: number[][];
  private readonly counts: number[][];

  constructor(private readonly stock: Stock) {
    const length = 1 + stock.horizonYears + stock.network.tailYears;
    [this.areas, this.counts] = [0, 1].map(() => Array.from({ length }, () => stock.failedStates.map(() => 0)));
  }

  add(decks: readonly number[], states: readonly (readonly number[])[]): void {
    const area = sum(decks.map((deck) => this.stock.areas[deck]));
    states.forEach((shares, year) =>
      shares.forEach((share, state) => {
        this.areas[year][state] += area * share;
        this.counts[year][state] += decks.length * share;
      }),
    );
  }

  get conditions(): Condition[] {
    const { network, failedStates } = this.stock;
    return this.areas.map((areas, year) => {
      const counts = this.counts[year];
      const [area, count] = [areas, counts].map((amounts) => classSharesOf(network, amounts));
      return {
        ...{ areas, counts, failedArea: dot(areas, failedStates), failedCount: dot(counts, failedStates) },
        ...{ goodArea: area.good, fairArea: area.fair, poorArea: area.poor },
        ...{ goodCount: count.good, fairCount: count.fair, poorCount: count.poor },
      };
    });
  }
}

/** The figures that are reported: each deck taken through the evaluator, year by year. */
export function outcomeOf(stock: Stock, schedules: Schedules): Outcome {
  const { network, horizonYears, groups, areas, stateWeights } = stock;
  const spending = new Array<number>(horizonYears + network.tailYears).fill(0);
  const objectives = areas.map(() => 0);
  const tally = new Tally(stock);
  for (const { cohort, actions, decks } of classesOf(stock, schedules)) {
    const course = courseOf(cohort, actions);
    const states = course.map(({ q }) => q);
    const wear = sum(states.slice(1).map((q) => dot(q, stateWeights)));
    const paidYears = [...actions.keys()].filter((year) => actions[year] || !cohort.kind.isIdleFree);
    tally.add(decks, states);
    for (const deck of decks) {
      objectives[deck] = groups[deck].weight * areas[deck] * wear;
      for (const year of paidYears) spending[year] += areas[deck] * costOf(groups[deck], course[year], actions[year]);
    }
  }
  const [initial, ...conditions] = tally.conditions;
  return { objective: sum(objectives), objectives, spending, conditions, initial };
}

/** Each year end, if from the same start the owner repairs decks as it has so far. Undefined unless that is known of all. */
export function underPastPractice(stock: Stock): Condition[] | undefined {
  const { network, groups, horizonYears } = stock;
  const { tpmsWithRepairs, tailYears } = network;
  if (!tpmsWithRepairs) return undefined;
  const alike = new Map<number[][], Map<readonly number[], number[]>>();
  groups.forEach(({ cohort }, deck) => {
    const byStart = cached(alike, entryAt(tpmsWithRepairs, deck), () => new Map<readonly number[], number[]>());
    cached(byStart, cohort.start.q, () => []).push(deck);
  });
  const tally = new Tally(stock);
  for (const [tpm, byStart] of alike) {
    const rows = tpm.map(normalised);
    const arrivals = rows.map((_, to) => rows.map((row) => row[to]));
    for (const [start, decks] of byStart) {
      const states = [start];
      for (let year = 0; year < horizonYears + tailYears; year++)
        states.push(arrivals.map((chances) => dot(states[year], chances)));
      tally.add(decks, states);
    }
  }
  return tally.conditions.slice(1);
}

export interface Forecasts {
  /** Each is the state at each year end of the horizon and the tail. */
  readonly forecasts: number[][][];
  /** For each deck, which is its own. */
  readonly places: number[];
}

export function forecastsOf(stock: Stock, schedules: Schedules): Forecasts {
  const places = schedules.map(() => 0);
  const forecasts = classesOf(stock, schedules).map(({ cohort, actions, decks }, place) => {
    for (const deck of decks) places[deck] = place;
    return courseOf(cohort, actions)
      .slice(1)
      .map(({ q }) => q);
  });
  return { forecasts, places };
}
