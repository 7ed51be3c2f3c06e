import { transitionModelSchema, type TransitionModel } from '../../model/transition-model';
import { quote } from '../../plumbing/validation';
import type { Family, ReadContext } from '../family';
import { fileError, headerKey, setOption, type Document } from '../table';
import { isJson, isJsonWith, onlyDocument, readJson, validated, type Described } from './description';
import { Grid, withoutSettings } from './grid';
import { readMatrices } from './matrices';
import { AGE, matrixLayoutOf, YEAR } from './matrix-layouts';
import { hasActions } from './unit-costs';

const INDEXES = { year: 'PLAN_YEAR', age: 'DECK_AGE' } as const;

export const transitionModelFamily: Family<Described<TransitionModel>> = {
  expects: 'matrices of four states by four, columns p11 to p44, columns from, to and probability, or JSON with tpms',

  layoutOf(document) {
    if (isJson(document)) return isJsonWith(document, 'tpms') ? 'transition model, JSON' : null;
    const rows = withoutSettings(document.firstRows);
    const layout = matrixLayoutOf(rows);
    return layout && !hasActions(rows) ? layout.name : null;
  },

  read(documents, context) {
    const document = onlyDocument(documents, 'a transition model');
    const { content, description } = isJson(document) ? readJson(document) : readSheet(document, context);
    if (context.options.indexedBy) content.indexedBy = INDEXES[context.options.indexedBy];
    return { content: validated({ file: document.name }, transitionModelSchema, content), description };
  },
};

function readSheet(document: Document, context: ReadContext): Described<Record<string, unknown>> {
  const grid = new Grid(document, context);
  const place = { file: grid.file };
  const { byAge, ...matrices } = readMatrices(grid);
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
  return { content: { indexedBy: ages ? INDEXES.age : INDEXES.year, ...matrices }, description: grid.description() };
}
