import { transitionModelSchema, type TransitionModel } from '../../model/transition-model';
import { quote } from '../../plumbing/validation';
import type { Family, ReadContext } from '../family';
import { fileError, headerKey, setOption, type Document } from '../table';
import { isJson, isJsonWith, onlyDocument, readJson, validated, type Described } from './description';
import { Grid, settingOf, splitAtColon, withoutSettings } from './grid';
import { readMatrices } from './matrices';
import { AGE, matrixLayoutOf, YEAR } from './matrix-layouts';
import { hasSquare, labelledLayoutOf, scaledLayoutOf } from './matrix-scale';
import { applyScaleOption, hasScaleLine, scaleLineOf } from './scale-lines';
import { hasActions } from './unit-costs';

const INDEXES = { year: 'PLAN_YEAR', age: 'DECK_AGE' } as const;

export const transitionModelFamily: Family<Described<TransitionModel>> = {
  expects: 'square matrices of probabilities, columns p11 to p44, columns from, to and probability, or JSON with tpms',

  layoutOf(document) {
    if (isJson(document)) return isJsonWith(document, 'tpms') ? 'transition model, JSON' : null;
    const rows = withoutSettings(document.firstRows).filter((row) => !scaleLineOf(splitAtColon(row, scaleLineOf)));
    // An agency's own states may be called "minor" and "major".
    const isOwn =
      hasScaleLine(document.firstRows) && rows.some(({ cells }) => cells.some((cell) => /^from/i.test(cell)));
    const name = hasActions(rows) ? undefined : labelledLayoutOf(rows)?.layout.name;
    return name ?? (isOwn || hasSquare(rows) ? 'transition model, matrices' : null);
  },

  givesWay: (document) => !isJson(document) && !matrixLayoutOf(withoutSettings(document.firstRows)),

  read(documents, context) {
    const document = onlyDocument(documents, 'a transition model');
    const { content, description } = isJson(document) ? readJson(document) : readSheet(document, context);
    if (isJson(document)) applyScaleOption(content, document.name, context);
    if (context.options.indexedBy) content.indexedBy = INDEXES[context.options.indexedBy];
    return { content: validated({ file: document.name }, transitionModelSchema, content), description };
  },
};

function readSheet(document: Document, context: ReadContext): Described<Record<string, unknown>> {
  const grid = new Grid(document, context, { settings: (row) => scaleLineOf(row) ?? settingOf(row) });
  const place = { file: grid.file };
  const { scale, layout } = scaledLayoutOf(grid);
  const { byAge, ...matrices } = readMatrices(grid, layout);
  const stated = grid.textSetting('indexedBy');
  if (stated && ![AGE, YEAR].some((name) => name.test(headerKey(stated)))) {
    throw fileError(place, `"Indexed by" must be plan year or deck age, not ${quote(stated)}`);
  }
  const ages = stated ? AGE.test(headerKey(stated)) : byAge;
  if (ages === undefined && matrices.tpms.length > 1 && !context.options.indexedBy) {
    context.report.assume(
      `The matrices run by plan year from 0; if by deck age, ${setOption('indexedBy', 'age')}.`,
      place,
    );
  }
  return {
    content: { indexedBy: ages ? INDEXES.age : INDEXES.year, scale, ...matrices },
    description: grid.description(),
  };
}
