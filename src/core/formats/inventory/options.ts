import { z } from 'zod';
import { calendarYearSchema, optional } from '../../plumbing/validation';

export const inventoryOptionsShape = {
  agency: optional(z.string().trim().min(1).max(60)).describe(
    'Agency of bridges whose file names none, as US-MD or CA-ON',
  ),
  year: optional(calendarYearSchema).describe('Year of an inventory that states none, and of its undated ratings'),
  wholeInventory: optional(z.boolean()).describe(
    "Whether the file lists all of its agency's bridges, so that those it lacks are gone; judged by what it lists if omitted",
  ),
  ratingMapping: optional(z.string().max(100_000)).describe(
    'Mapping from condition ratings to the four states, as JSON',
  ),
  ratingScale: optional(z.enum(['nbi', 'bci'])).describe(
    "Scale of a plain table's ratings: nbi (0 to 9) or bci (0 to 100)",
  ),
  lengthUnit: optional(z.enum(['m', 'ft'])).describe(
    'Unit of bridge lengths, widths and (squared) areas whose header gives none',
  ),
};
