import fs from 'node:fs';
import path from 'node:path';
import { publishDataset } from '../../src/services/datasets/publish';

export const HOSTILE = '<img src=x onerror=alert(1)>';
export const FORMULA = '=1+1 Pont Métropolitain';

const seed = (file: string) =>
  JSON.parse(fs.readFileSync(path.join(__dirname, '../../seeds/us-starter', file), 'utf8'));

/** The seeded prices and wear rates, without the Montreal jobs that seeding starts. */
export async function storeStarter({ db }) {
  await publishDataset(db, 'COST_TABLE', seed('cost-table.json'), '(seed)');
  await publishDataset(db, 'TRANSITION_MODEL', seed('transition-model.json'), '(seed)');
}

/**
 * An invented inventory: 40 bridges in Addison County and 4 in Orange, rated in 2025. The second is steel and poor, the
 * third stands on a poor substructure, the fourth has no position, and the fifth a mistyped one.
 */
export function countyTable(): string {
  const names = [HOSTILE, 'Steel Road', 'Pier Road', FORMULA];
  const rows = Array.from({ length: 44 }, (_, index) => [
    ...[
      'US-VT',
      100 + index,
      names[index] ?? `Mill Road ${index}`,
      index < 40 ? 'Addison' : 'Orange',
      index % 10 === 9 ? 'State' : 'County',
    ],
    ...[
      300 + 20 * (index % 4),
      1970,
      2025,
      index === 1 ? 4 : [5, 6, 7, 5][index % 4],
      index === 1 ? 3 : 1,
      index === 2 ? 4 : 7,
    ],
    ...(index === 3 ? ['', ''] : [43.9 + 0.04 * (index % 7), index === 4 ? -7.32 : -73.3 + 0.007 * index]),
  ]);
  const header =
    'Agency,Structure number,Name,County,Owner,Deck area (m2),Year built,Inspection year,NBI deck rating,Deck type,Substructure rating,Latitude,Longitude';
  return [header, ...rows.map((row) => row.join())].join('\n');
}
