/** Most telling first: of two inspections in one year, plans start from the one whose scale comes first. */
export const INSPECTION_SCALES = ['UPDATED', 'STATES', 'NBE', 'NBI', 'BCI', 'GOOD_FAIR_POOR'] as const;
export type InspectionScale = (typeof INSPECTION_SCALES)[number];

export const DECK_MATERIALS = ['CONCRETE', 'STEEL', 'TIMBER', 'OTHER'] as const;
export type DeckMaterial = (typeof DECK_MATERIALS)[number];
