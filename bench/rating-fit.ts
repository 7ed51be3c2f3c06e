// Fits three states' deck ratings and scores the forecasts on held-out bridges. docs/fitting.md reports the result.
import fs from 'node:fs';
import path from 'node:path';
import { FIT_NAME, fitTransitionModel, historyOf, SPLITS } from '../src/core/deterioration/fitting';
import { readFiles } from '../src/core/formats/read';
import { isOtherThanConcrete } from '../src/core/model/bridge-facts';
import { NBI_SCALE } from '../src/core/model/scale';
import { transitionModelSchema } from '../src/core/model/transition-model';
import { figure, printTable, ROOT } from './report';
import { sampleFolder } from './support/product';

const STATES = {
  Massachusetts: ['histories/massachusetts-2000-2016.csv.gz'],
  Nebraska: ['histories/nebraska-1992-2018.csv.gz'],
  Maryland: ['nbi/MD07.txt', 'nbi/MD17.txt'],
};

const percent = (share: number | null): string => figure(100 * (share ?? NaN), 1);

export async function run(): Promise<void> {
  const folder = sampleFolder();
  if (!folder) return;
  const starter: unknown = JSON.parse(
    fs.readFileSync(path.join(ROOT, 'seeds/us-starter/transition-model.json'), 'utf8'),
  );
  const rivals = [{ name: 'us-starter', model: transitionModelSchema.strip().parse(starter) }];
  for (const [state, names] of Object.entries(STATES)) {
    const files = names.map((name) => ({ name, bytes: fs.readFileSync(path.join(folder, name)) }));
    const reading = await readFiles({ files, kind: 'bridges', options: {} });
    if (reading.kind !== 'bridges') throw new Error(`The files hold ${reading.kind}`);
    const decks = reading.value.bridges.flatMap((one) =>
      isOtherThanConcrete(one) ? [] : historyOf(one, one.inspections),
    );
    const fit = fitTransitionModel(decks, { scale: NBI_SCALE, families: [...SPLITS], rivals });
    printTable(
      `${state}: in per cent, but for the counts`,
      ['Decks', 'Years', 'Forecasts', 'Skill', '95 % interval', 'Poor: expected', 'Seen', 'Skill of us-starter'],
      Object.entries({ All: fit.validationWithRepairs, Unrepaired: fit.validation }).flatMap(([which, scores]) =>
        scores
          .filter(({ name }) => name === FIT_NAME)
          .map(({ years, pairs, skill, skillLow, skillHigh, predictedFailed, observedFailed }) => [
            ...[which, years ?? 'next', pairs, percent(skill), `${percent(skillLow)} to ${percent(skillHigh)}`],
            ...[predictedFailed, observedFailed, scores.findLast((one) => one.years === years)?.skill ?? null].map(
              percent,
            ),
          ]),
      ),
    );
    console.log(
      [...(fit.ratings?.summary ?? []).filter((line) => !line.startsWith('On ')), ...fit.warnings].join('\n'),
    );
  }
}
