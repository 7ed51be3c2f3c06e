import { inPlainWords, QUOTED } from '../../core/plumbing/plain-words';
import type { UnitSystem } from '../../core/plumbing/units';
import type { Db } from '../../database/client';
import type { Job } from '../jobs/jobs';
import type { Brief } from './document';

const MOST_NAMED = 3;
/** A key, and any remark on that bridge. */
const ITEM = new RegExp(`${QUOTED.source}(?: \\([^()]*\\))?`, 'g');
const PART_LIST = new RegExp(`: ((?:${ITEM.source}, )+${ITEM.source}),? and (\\d+) more\\.$`);

/** A list that is only a sample of its bridges needs no more than a few. */
const shortened = (warning: string): string =>
  warning.replace(PART_LIST, (_, list: string, more: string) => {
    const named = list.match(ITEM) ?? [];
    return `: ${named.slice(0, MOST_NAMED).join(', ')} and ${Number(more) + named.slice(MOST_NAMED).length} more.`;
  });

/** A job's warnings and assumptions with bridges by name, and settings as the page calls them. */
export async function remarksOf(db: Db, job: Job, units: UnitSystem): Promise<Pick<Brief, 'warnings' | 'assumptions'>> {
  const keys = job.warnings.flatMap((text) => text.match(QUOTED) ?? []).map((quoted) => quoted.slice(1, -1));
  const bridges = await db.bridge.findMany({ where: { key: { in: keys } }, select: { key: true, name: true } });
  const names = new Map(bridges.map(({ key, name }) => [`"${key}"`, `“${name ?? key}”`]));
  return {
    warnings: job.warnings.map((text) =>
      inPlainWords(shortened(text), units).replace(QUOTED, (quoted) => names.get(quoted) ?? quoted),
    ),
    assumptions: job.assumptions.map((text) => inPlainWords(text, units)),
  };
}
