import { summariseWeather } from '../weather/weather';
import type { ImportKind } from './kinds';
import { summariseProjection } from './projection';
import type { FileDigest, Reading } from './read';
import type { ReportSummary } from './report';

/** What was read, as an import or its dry run reports it. */
export interface ReadingSummary extends ReportSummary {
  readonly kind: ImportKind;
  readonly layouts: readonly string[];
  readonly files: readonly FileDigest[];
  /** Its keys depend on the kind. */
  readonly figures: object;
}

function figuresOf(reading: Reading): object {
  switch (reading.kind) {
    case 'weather':
      return { ...summariseWeather(reading.value), stations: reading.value.stations };
    case 'projection':
      return summariseProjection(reading.value);
    case 'bridges': {
      const { bridges, ...counts } = reading.value;
      const inspections = bridges.reduce((sum, bridge) => sum + bridge.inspections.length, 0);
      return { ...counts, bridgeCount: bridges.length, inspections };
    }
    case 'discount-rates':
      return reading.value;
    default:
      return reading.value.content;
  }
}

export function summariseReading(reading: Reading): ReadingSummary {
  const { kind, layouts, files, report } = reading;
  return { kind, layouts, files, ...report, figures: figuresOf(reading) };
}
