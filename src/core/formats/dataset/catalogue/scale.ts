import { CORROSION_SCALE, describeScale, NBI_SCALE, type Scale } from '../../../model/scale';
import { parseEffect, parseStateRange, readsAs } from '../../../model/treatment-words';
import { fileError } from '../../table';
import { HOW_TO_GIVE_A_SCALE } from '../scale-lines';
import { priceCandidates } from './prices';
import type { Sheet } from './sheet';
import { effectWords } from './treatment';

/** The built-in scale on which more of the sheet's words can be read; if they fit both, the one that it speaks of. */
export function inferScale(sheet: Sheet): Scale {
  const ranges = [
    ...priceCandidates(sheet).map(({ states }) => states),
    ...sheet.treatments.map((row) => sheet.text(row, 'goodFor')),
  ];
  const fitOf = (scale: Scale): number =>
    ranges.filter((text) => readsAs(parseStateRange, text, scale)).length +
    sheet.treatments.filter((row) => readsAs(parseEffect, effectWords(sheet, row, scale), scale)).length;
  const words = [...sheet.header.names, ...ranges, ...sheet.treatments.map((row) => sheet.text(row, 'effect'))].join(
    ' ',
  );
  const lead =
    fitOf(NBI_SCALE) - fitOf(CORROSION_SCALE) ||
    Number(/rating|rated|nbi/i.test(words)) - Number(/state|\bcs ?\d/i.test(words));
  const place = { file: sheet.grid.file };
  // "Good" and "poor" alone are as likely the states of an agency's own scale.
  const isNamedOnly = lead > 0 && !/rating|rated|nbi|\b[5-9]\b/i.test(words);
  if (!lead || isNamedOnly)
    throw fileError(place, `the sheet does not show its condition scale; ${HOW_TO_GIVE_A_SCALE}`);
  const scale = lead > 0 ? NBI_SCALE : CORROSION_SCALE;
  sheet.context.report.assume(`The treatments are on ${describeScale(scale)}, to judge by the sheet's words.`, place);
  return scale;
}
