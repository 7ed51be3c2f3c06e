import { count, money, whole } from '../../core/plumbing/number-words';
import type { Bridge } from '../bridges/bridges';
import type { NetworkRequest } from '../networks/request';
import type { Run } from '../runs/runs';

export const yearsText = (startYear: number, horizonYears: number): string =>
  horizonYears > 1 ? `${startYear} to ${startYear + horizonYears - 1}` : String(startYear);

export const runTitle = ({ pinned }: Run, { name, key }: Bridge): string =>
  `${name ?? key}, ${yearsText(pinned.startYear, pinned.problem.horizonYears)}`;

export function budgetText({ settings: { annualBudgets }, currency }: NetworkRequest): string | undefined {
  if (!annualBudgets) return undefined;
  const [least, most] = [Math.min(...annualBudgets), Math.max(...annualBudgets)];
  return `${least < most ? `${money(least, currency, whole)} to ` : ''}${money(most, currency)} a year`;
}

export function networkTitle(request: NetworkRequest): string {
  const { scope, deckCount, settings, basedOnId } = request;
  const parts = [
    scope?.place ?? count(deckCount, 'deck'),
    budgetText(request) ?? 'to a target',
    yearsText(settings.startYear, settings.horizonYears),
  ];
  return parts.join(', ') + (basedOnId ? ', revised' : '');
}
