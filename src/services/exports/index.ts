export { datasetDownload } from './dataset-download';
export { runWorkbook } from './run-workbook';
export { layoutShape, tableDownload } from './table-download';
export { TABLES } from './tables';
