import { describeScale, NBI_SCALE, sameScale, scaleOf, scaleSchema, type Scale } from '../../model/scale';
import { DeckwiseError } from '../../plumbing/errors';
import { parseInput, quote } from '../../plumbing/validation';
import type { ReadContext } from '../family';
import { fileError, headerKey, setOption, type Row } from '../table';
import { labelOf, splitAtColon, type Grid, type SettingName } from './grid';

const LABELS = {
  scale: /^(condition|rating)?scale(name)?$/,
  scaleStates: /^(scalestates|statesofthescale|statenames)(bestfirst)?$/,
  failedStates: /^(numberof)?failedstates$/,
  failedWord: /^failedword$/,
};

export const HOW_TO_GIVE_A_SCALE =
  `add a row "Scale" with NBI or corrosion, or ${setOption('scale')}; ` +
  'for your own, add the rows "Scale" with its name and "Scale states" with its states, best first';

export function scaleLineOf(row: Row): SettingName | undefined {
  const key = labelOf(row);
  return (Object.keys(LABELS) as (keyof typeof LABELS)[]).find((name) => LABELS[name].test(key));
}

export const hasScaleLine = (rows: readonly Row[]): boolean =>
  rows.some((row) => scaleLineOf(splitAtColon(row, scaleLineOf)) === 'scale');

export function scaleRows(scale: Scale): (string | number)[][] {
  const { name, states, failedStates, failedWord } = scale;
  const isBuiltIn = [NBI_SCALE, scaleOf({})].some((known) => sameScale(known, scale));
  const definition = [
    ['Scale states', states.join('; ')],
    ['Failed states', failedStates],
    ['Failed word', failedWord],
  ];
  return [['Scale', name], ...(isBuiltIn ? [] : definition)];
}

export const scaleOption = ({ options: { scale } }: ReadContext): Scale | undefined =>
  scale === undefined ? undefined : scaleOf({ scale: parseInput(scaleSchema, scale, 'scale') });

/** The option may supply a scale but not change one, since every figure in the file depends on it. */
export function requireOptionAgrees(scale: Scale, file: string, context: ReadContext): void {
  const wanted = scaleOption(context);
  if (!wanted || sameScale(wanted, scale)) return;
  throw fileError({ file }, `it is on ${describeScale(scale)}, but scale (--scale) says ${wanted.name}`);
}

/** For JSON, whose schema checks the scale itself. */
export function applyScaleOption(content: Record<string, unknown>, file: string, context: ReadContext): void {
  content.scale ??= scaleOption(context);
  const stated = scaleSchema.safeParse(content.scale);
  if (stated.success) requireOptionAgrees(scaleOf({ scale: stated.data }), file, context);
}

/** The scale of the setting lines or the option; undefined if neither gives one. */
export function statedScale(grid: Grid): Scale | undefined {
  const line = grid.setting('scale');
  if (!line) {
    const orphan = grid.setting('scaleStates') ?? grid.setting('failedStates') ?? grid.setting('failedWord');
    if (orphan) throw grid.error(orphan.row, undefined, `${quote(orphan.label)} needs a row "Scale" with a name`);
    return scaleOption(grid.context);
  }
  const [name = '', failed, failedWord] = (['scale', 'failedStates', 'failedWord'] as const).map((key) =>
    grid.wordSetting(key),
  );
  const list = grid.textSetting('scaleStates');
  const states = list?.split(/[;,]/).map((state) => state.trim());
  if (failed !== undefined && !/^\d([.,]0+)?$/.test(failed)) {
    throw grid.error(
      grid.setting('failedStates')!.row,
      undefined,
      `give how many states count as failed, not ${quote(failed)}`,
    );
  }
  const given = {
    name: !states && /^nbi(deck)?(condition)?(ratings?)?(09)?$/.test(headerKey(name)) ? NBI_SCALE.name : name,
    states,
    failedStates: failed && parseInt(failed),
    failedWord,
  };
  let scale: Scale;
  try {
    scale = scaleOf({ scale: parseInput(scaleSchema, given) });
  } catch (error) {
    if (!(error instanceof DeckwiseError)) throw error;
    const key = error.field?.replace(/\[.*/, '');
    const at =
      grid.setting(key === 'states' ? 'scaleStates' : key === 'failedStates' || key === 'failedWord' ? key : 'scale') ??
      line;
    const problem = error.message.replace(/(^|; )\w+(\[\d+\])?: /g, '$1');
    throw grid.error(
      at.row,
      undefined,
      `${quote(at.label)}: ${problem.replace(/its states$/, '$& in a row "Scale states"')}`,
    );
  }
  if (states && !failed && scale.failedStates === 1) {
    grid.context.report.assume(`Only the last state, ${scale.states.at(-1)}, counts as failed.`, grid.place(line.row));
  }
  requireOptionAgrees(scale, grid.file, grid.context);
  return scale;
}
