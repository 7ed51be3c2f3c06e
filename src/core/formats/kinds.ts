/** In the order of detection: a cost table holds discount rates, and a projection looks like weather. */
export const IMPORT_KINDS = [
  'bridges',
  'projection',
  'weather',
  'cost-table',
  'transition-model',
  'discount-rates',
  'work',
] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];
