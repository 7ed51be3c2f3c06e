export { describeCatalogue } from './catalogue/words';
export { costTableFamily } from './cost-table';
export type { Described, FileDescription } from './description';
export { discountRatesFamily, type DiscountRates } from './discount-rates';
export { exportDataset, type DatasetFormat } from './export';
export { transitionModelFamily } from './transition-model';
