import type { DeckMaterial, InspectionScale } from '../../model/inspection';
import type { State } from '../../model/states';

export interface InspectionRecord {
  readonly year: number;
  /** YYYY-MM or YYYY-MM-DD, where the file has it. */
  readonly date: string | null;
  readonly scale: InspectionScale;
  /** As the file has it: "7", "72.5", "Fair", or an element's four shares. Null on the scale STATES. */
  readonly rating: string | null;
  readonly stateProbabilities: State;
  /** Names the mapping from the rating to the states. Null on the scale STATES. */
  readonly assumption: string | null;
  /** The deck's year and its protection as the same row gave them. A later deck has others, which a fit must not see. */
  readonly deckYear: number | null;
  readonly deckProtection: string | null;
  readonly file: string;
}

/** Null is "not in the file", and never overwrites what is stored. */
export interface BridgeRecord {
  /** AGENCY:NUMBER, as US-MD:1MD0071. */
  readonly key: string;
  readonly agency: string | null;
  readonly structureNumber: string;
  readonly name: string | null;
  /** m². */
  readonly deckArea: number | null;
  readonly yearBuilt: number | null;
  /** The year reconstructed; never before yearBuilt. */
  readonly deckYear: number | null;
  readonly coverMm: number | null;
  readonly deckMaterial: DeckMaterial | null;
  /** NBI items 107 and 108 A to C, in words. */
  readonly deckType: string | null;
  readonly wearingSurface: string | null;
  readonly membrane: string | null;
  readonly deckProtection: string | null;
  /** Vehicles a day. */
  readonly dailyTraffic: number | null;
  readonly detourKm: number | null;
  /** Item 19's top code, in km, where the file has one in place of a distance. It clears an older distance. */
  readonly detourCode: number | null;
  /** In a US state, the three digits of its FIPS code. */
  readonly countyCode: string | null;
  readonly county: string | null;
  /** NBI item 22, and its words. */
  readonly ownerCode: string | null;
  readonly owner: string | null;
  readonly district: string | null;
  readonly route: string | null;
  /** On the National Highway System. */
  readonly nhs: boolean | null;
  /** NBI items 59 and 60. */
  readonly superstructureRating: number | null;
  readonly substructureRating: number | null;
  /** False where items 58 and 107 are both N, as on a filled arch. */
  readonly hasDeck: boolean | null;
  /** They are added to those that are stored. */
  readonly tags: readonly string[];
  readonly latitude: number | null;
  readonly longitude: number | null;
  /** The year that these figures are as of, so that an older file does not overwrite a newer one's. */
  readonly inventoryYear: number | null;
  /** The first and the last such year, of the files that could be an agency's whole inventory. */
  readonly firstListedYear: number | null;
  readonly listedYear: number | null;
  readonly file: string;
  /** At most one for each year and scale. */
  readonly inspections: readonly InspectionRecord[];
}

export interface Inventory {
  /** Structures in the files, culverts included and routes under not. */
  readonly structures: number;
  readonly culverts: number;
  readonly routesUnder: number;
  /** Each key once. */
  readonly bridges: readonly BridgeRecord[];
}

/** Each pair is one figure, and merges as one. */
export const PAIRED_FIGURES = [
  ['detourKm', 'detourCode'],
  ['county', 'countyCode'],
  ['owner', 'ownerCode'],
] as const;
