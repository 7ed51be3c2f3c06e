import { z } from 'zod';
import { datasetOptionsShape } from './dataset/options';
import { inventoryOptionsShape } from './inventory/options';
import { projectionOptionsShape } from './projection/options';
import { tableOptionsShape } from './table/options';
import { weatherOptionsShape } from './weather/options';
import { workOptionsShape } from './work/options';

/** What a file cannot say for itself. Each is a flag, a query parameter and a GraphQL field, made from this one shape. */
export const readOptionsShape = {
  ...tableOptionsShape,
  ...weatherOptionsShape,
  ...projectionOptionsShape,
  ...inventoryOptionsShape,
  ...datasetOptionsShape,
  ...workOptionsShape,
};

export const readOptionsSchema = z.strictObject(readOptionsShape);
export type ReadOptions = z.output<typeof readOptionsSchema>;
