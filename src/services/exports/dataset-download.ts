import { z } from 'zod';
import { exportDataset } from '../../core/formats/dataset';
import { fromText } from '../../core/plumbing/flat-options';
import { nameSchema, optional, parseInput } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { loadDataset, versionsById } from '../datasets/versions';
import type { Download } from './download';

const KINDS = { 'cost-table': 'COST_TABLE', 'transition-model': 'TRANSITION_MODEL' } as const;

const datasetSchema = z.strictObject({
  kind: z.enum(['cost-table', 'transition-model']),
  name: nameSchema,
  version: optional(z.int32()),
  format: z.enum(['csv', 'xlsx', 'json']),
});

/** A version as a file that imports back to the same hash. */
export async function datasetDownload(db: Db, parameters: Record<string, unknown>): Promise<Download> {
  const { kind, format, ...ref } = parseInput(datasetSchema, fromText(datasetSchema.shape, parameters));
  const { version, content } = await loadDataset(db, KINDS[kind], ref, '');
  const { name, note, source, sourceDate, assumptions } = version;
  const [base] = await versionsById(db, version.basedOnId ? [version.basedOnId] : []);
  const climateScenario = base?.kind === 'CLIMATE_SCENARIO' ? { name: base.name, version: base.version } : undefined;
  const description = {
    name,
    climateScenario,
    note: note ?? undefined,
    source: source ?? undefined,
    sourceDate: sourceDate ?? undefined,
    assumptions,
  };
  const bytes = await exportDataset(KINDS[kind], content, description, format);
  return { filename: `${name.replace(/[^\p{L}\p{N}._-]+/gu, '-')}-v${version.version}.${format}`, body: [bytes] };
}
