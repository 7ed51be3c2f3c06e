// What every report rests on: its prices and its data versions.
import { actionsOf } from '../../core/model/catalogue';
import { pricesIn } from '../../core/model/cost-table';
import { scaleOf } from '../../core/model/scale';
import { effectOf } from '../../core/model/treatment';
import { describeEffect, describeNeeds } from '../../core/model/treatment-words';
import { count, exactPercent, rangeText } from '../../core/plumbing/number-words';
import { capital, words } from '../../core/plumbing/plain-words';
import { AREA_UNITS, priceUnitOf, type UnitSystem } from '../../core/plumbing/units';
import type { Db } from '../../database/client';
import { contentOf, newerInputsOf, versionsById } from '../datasets/versions';
import { inputsOf, type Job } from '../jobs/jobs';
import { tableOf, type Section } from './document';

/** A reader who says nothing gets the units that the prices were given in. */
export async function usualUnits(db: Db, costTableId: number): Promise<UnitSystem> {
  return (await contentOf(db, 'COST_TABLE', costTableId)).areaUnit ? 'us' : 'metric';
}

export const originOf = ({ id, finishedAt, createdAt, createdBy }: Job): string =>
  `Result ${id} of deckwise, made on ${(finishedAt ?? createdAt).toISOString().slice(0, 10)}` +
  // Names in brackets are deckwise's own, for callers with no token.
  (createdBy.startsWith('(') ? '.' : ` for ${createdBy}.`);

async function pricesSection(db: Db, costTableId: number, startYear: number, units: UnitSystem): Promise<Section> {
  const costs = await contentOf(db, 'COST_TABLE', costTableId);
  const scale = scaleOf(costs);
  const { symbol, squareMetres } = AREA_UNITS[priceUnitOf(costs.areaUnit ?? 'M2', units)];
  const treatments = actionsOf(pricesIn(costs, startYear)).slice(1);
  return {
    title: 'Treatments and prices',
    note: `At ${startYear} prices. A project costs its fixed cost and a price for each ${symbol} of deck, which may depend on the deck’s condition.`,
    table: tableOf<(typeof treatments)[number]>(
      [
        ['Treatment', 'text', ({ name }) => name],
        [`Least per ${symbol}`, 'price', ({ unitCosts }) => Math.min(...unitCosts) * squareMetres],
        [`Most per ${symbol}`, 'price', ({ unitCosts }) => Math.max(...unitCosts) * squareMetres],
        ['Fixed cost', 'money', ({ fixedCost }) => fixedCost],
        ['Good for', 'text', ({ needs }) => capital(describeNeeds(needs?.state ?? Infinity, scale))],
        ['Effect', 'text', (treatment) => capital(describeEffect(effectOf(treatment), scale))],
        [
          'Slows wear',
          'text',
          ({ protection }) =>
            protection &&
            `${rangeText(
              protection.rateFactors.map((factor) => 1 - factor),
              exactPercent,
            )} for ${count(protection.years, 'year')}`,
        ],
        ['Wait (years)', 'label', ({ waitYears }) => waitYears],
        ['Most times', 'label', ({ maxTimes }) => maxTimes],
      ],
      treatments,
    ),
  };
}

async function versionsSection(db: Db, job: Job): Promise<Section> {
  const [[ids], [newer]] = [await inputsOf(db, [job.id]), await newerInputsOf(db, [job.id])];
  const versions = await versionsById(db, ids);
  const since = newer.map(({ name, version }) => ` Version ${version} of ${name} has been published since.`);
  return {
    title: 'Data versions',
    note: `A version never changes, and its SHA-256 identifies its values.${since.join('')}`,
    table: tableOf<(typeof versions)[number]>(
      [
        ['Kind', 'text', ({ kind }) => words(kind)],
        ['Name', 'text', ({ name }) => name],
        ['Version', 'label', ({ version }) => version],
        [
          'Source',
          'sentence',
          ({ source, sourceDate, note }) => [source ?? note, sourceDate].filter(Boolean).join(' '),
        ],
        ['SHA-256', 'code', ({ contentHash }) => contentHash],
      ],
      versions,
    ),
  };
}

export async function basisOf(
  db: Db,
  job: Job,
  costTableId: number,
  startYear: number,
  units: UnitSystem,
): Promise<Section[]> {
  return [await pricesSection(db, costTableId, startYear, units), await versionsSection(db, job)];
}
