const USUAL = {
  STATE_CODE_001: 24,
  STRUCTURE_NUMBER_008: 'A',
  ROUTE_PREFIX_005B: 4,
  ROUTE_NUMBER_005D: '00110',
  HIGHWAY_DISTRICT_002: '06',
  COUNTY_CODE_003: '023',
  FACILITY_CARRIED_007: 'MILL RD',
  DETOUR_KILOS_019: 5,
  OWNER_022: '02',
  YEAR_BUILT_027: 1970,
  ADT_029: 1000,
  STRUCTURE_LEN_MT_049: 50,
  DECK_WIDTH_MT_052: 10,
  DECK_COND_058: 6,
  SUPERSTRUCTURE_COND_059: 7,
  SUBSTRUCTURE_COND_060: 6,
  CULVERT_COND_062: 'N',
  DATE_OF_INSPECT_090: '',
  HIGHWAY_SYSTEM_104: 0,
  YEAR_RECONSTRUCTED_106: 0,
  DECK_STRUCTURE_TYPE_107: 1,
};

/** An invented NBI file of a year. Each row gives, by item number, how it differs from a county bridge in Garrett. */
export function nbiFile(year: number, rows: object[]): string {
  const itemOf = (header: string) => header.replace(/.*_0*/, '');
  const cells = (row) =>
    Object.entries(USUAL).map(
      ([header, usual]) => ({ 90: `6${String(year).slice(2)}`, ...row })[itemOf(header)] ?? usual,
    );
  return [Object.keys(USUAL), ...rows.map(cells)].map((line) => `${line.join()}\n`).join('');
}
