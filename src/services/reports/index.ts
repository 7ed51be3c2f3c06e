import { z } from 'zod';
import { DeckwiseError, fieldError } from '../../core/plumbing/errors';
import { fromText } from '../../core/plumbing/flat-options';
import { words } from '../../core/plumbing/plain-words';
import { UNIT_SYSTEMS } from '../../core/plumbing/units';
import { optional, parseInput, quote } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import type { Download } from '../exports/download';
import { requireJob } from '../jobs/jobs';
import { reportHtml } from './html';
import { planReport } from './plan-report';
import { programmeReport } from './programme-report';
import { choiceShape } from './recommendation';
import { reportWorkbook } from './workbook';

export const reportShape = {
  units: optional(z.enum(UNIT_SYSTEMS)).describe('For a report: us or metric. If omitted, those of its prices.'),
  ...choiceShape,
};

/** The report of a run or a network plan. `parameters` are text, as in a URL. */
export async function reportDownload(
  db: Db,
  id: string,
  format: string,
  parameters: Record<string, unknown>,
): Promise<Download> {
  if (format !== 'html' && format !== 'xlsx')
    throw new DeckwiseError('NOT_FOUND', `A report comes as html or xlsx, not ${quote(format)}.`);
  const { units, ...choice } = parseInput(z.strictObject(reportShape), fromText(reportShape, parameters));
  const job = await requireJob(db, id, 'id');
  if (job.kind !== 'RUN' && job.kind !== 'NETWORK_PLAN')
    throw fieldError(
      'id',
      `job ${job.id} is a ${words(job.kind).toLowerCase()}; only a run or a network plan has a report`,
    );
  if (job.status !== 'SUCCEEDED')
    throw fieldError('id', `job ${job.id} has no report: it is ${job.status}`, 'CONFLICT');
  const [ofRuns] = Object.entries(choice).find(([, value]) => value !== undefined) ?? [];
  if (job.kind === 'NETWORK_PLAN' && ofRuns)
    throw fieldError(ofRuns, `is for a run, and job ${job.id} is a network plan`);
  const report = job.kind === 'RUN' ? await planReport(db, job, choice, units) : await programmeReport(db, job, units);
  return {
    filename: `${job.kind === 'RUN' ? 'plan' : 'programme'}-${job.id}.${format}`,
    body: format === 'html' ? reportHtml(report) : await reportWorkbook(report),
  };
}
