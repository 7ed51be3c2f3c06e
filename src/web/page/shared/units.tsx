import { useSyncExternalStore } from 'react';
import { inPlainWords } from '../../../core/plumbing/plain-words';
import { UNIT_SYSTEMS, unitOf, type Quantity, type Unit, type UnitSystem } from '../../../core/plumbing/units';
import { figure, NONE, withUnit } from './format';
import { recall, remember } from './remembered';

export {
  AREA_UNITS,
  continuousRate,
  yearlyRise,
  priceUnitOf,
  unitOf,
  type AreaUnit,
  type Quantity,
  type Unit,
} from '../../../core/plumbing/units';

const CHANGED = 'unitschange';
const TITLES = { us: 'US', metric: 'Metric' };

/** The reader's choice; until there is one, by the browser's language. */
export const units = (): UnitSystem =>
  UNIT_SYSTEMS.find((system) => system === recall('units')) ?? (navigator.language === 'en-US' ? 'us' : 'metric');

function subscribe(changed: () => void) {
  const abort = new AbortController();
  for (const type of [CHANGED, 'storage']) addEventListener(type, changed, abort);
  return () => abort.abort();
}

/** The page's root uses it, so every view is drawn again on a change and can simply call `units`. */
export const useUnits = (): UnitSystem => useSyncExternalStore(subscribe, units);

export const unit = (quantity: Quantity): Unit => unitOf(quantity, units());

export const inUnits = (quantity: Quantity, metric?: number | null): number | null =>
  metric == null ? null : unit(quantity).fromMetric(metric);

export const measure = (quantity: Quantity, metric?: number | null, digits = figure): string =>
  metric == null ? NONE : `${digits(inUnits(quantity, metric))}\u00a0${unit(quantity).symbol}`;

export const titled = (label: string, quantity: Quantity): string => withUnit(label, unit(quantity).symbol);

/** One of the server's sentences, in the reader's units and without the API's names. */
export const plainly = (text: string): string => inPlainWords(text, units());

export function UnitsSwitch() {
  const choose = (system: UnitSystem) => (remember('units', system), dispatchEvent(new Event(CHANGED)));
  return (
    <div className="switch" role="group" aria-label="Units">
      {UNIT_SYSTEMS.map((system) => (
        <button key={system} aria-pressed={system === units()} onClick={() => choose(system)}>
          {TITLES[system]}
        </button>
      ))}
    </div>
  );
}
