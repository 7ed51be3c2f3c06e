import { scaleOf, scaleSchema } from '../../../model/scale';
import { parseStateRange, readsAs } from '../../../model/treatment-words';
import type { ReadContext } from '../../family';
import { fileError, setOption } from '../../table';
import { applyScaleOption } from '../scale-lines';
import { upperEndWarning, usualShareRemark } from './treatment';

/** Applies the options to a catalogue in JSON, and reports what its schema fills in without a word. */
export function completeJson(content: Record<string, unknown>, file: string, context: ReadContext): void {
  const { report, options } = context;
  applyScaleOption(content, file, context);
  const unit = options.areaUnit?.toUpperCase();
  content.areaUnit ??= unit;
  if (unit && unit !== content.areaUnit)
    throw fileError({ file }, 'its areaUnit is not that of areaUnit (--area-unit)');
  if (!content.areaUnit) report.assume(`The prices are per m²; if they are not, ${setOption('areaUnit')}.`, { file });
  const scale = scaleOf({ scale: scaleSchema.safeParse(content.scale).data });
  for (const listed of Array.isArray(content.treatments) ? (content.treatments as unknown[]) : []) {
    const { name, goodFor, goodForShare } = (listed ?? {}) as Record<string, unknown>;
    if (typeof name !== 'string' || typeof goodFor !== 'string') continue;
    const range = readsAs(parseStateRange, goodFor, scale);
    if (!range) continue;
    if (range.best > 0) report.warn(upperEndWarning(name, goodFor, range.worst, scale), { file });
    if (range.worst < scale.states.length - 1 && typeof goodForShare !== 'number')
      report.assume(usualShareRemark(name), { file });
  }
}
