import { headerKey, type Row } from '../table';

const ACTIONS = [
  /^(donothing|doingnothing|nothing|noaction|none|nerienfaire|aucune)/,
  /^(minor|(entretien|reparation)s?mineur)/,
  /^(major|(entretien|reparation)s?majeur)/,
  /^((deck|full)?replace|remplace)/,
];

/** An action's code from its name, its letter or both; -1 if it is none. */
export function actionOf(label: string): number {
  const key = headerKey(label).replace(/^action/, '');
  if (/^[a-d]$/.test(key)) return 'abcd'.indexOf(key);
  return ACTIONS.findIndex((name) => name.test(key) || (/^[a-d]/.test(key) && name.test(key.slice(1))));
}

/** From 0, for "State 1", "CS1", "to state 1 (sound)" or a bare 1; -1 if it is none. */
export function stateOf(label: string): number {
  if (/^[1-4]([.,]0+)?$/.test(label)) return Number(label[0]) - 1;
  if (/^[1-4] ?[-–:(] ?\p{L}/u.test(label)) return Number(label[0]) - 1;
  const match =
    /^(?:from|to|de|vers|cost|costin)?(?:condition|conditionstate|state|etat|cs|s|(?<=from|to))([1-4])(?!\d)/.exec(
      headerKey(label),
    );
  return match ? Number(match[1]) - 1 : -1;
}

/** The column of each code from 0 to 3, or -1; null if one is there twice. */
export function columnsOf(cells: readonly string[], codeOf: (label: string) => number): number[] | null {
  const columns = [-1, -1, -1, -1];
  for (const [index, cell] of cells.entries()) {
    const code = cell ? codeOf(cell) : -1;
    if (code >= 0 && columns[code] >= 0) return null;
    if (code >= 0) columns[code] = index;
  }
  return columns;
}

/** The columns of the four states, if the row names them all. */
export function stateColumns({ cells }: Row): number[] | null {
  const columns = columnsOf(cells, stateOf);
  return columns && !columns.includes(-1) ? columns : null;
}

export const columnNamed = ({ cells }: Row, pattern: RegExp): number =>
  cells.findIndex((cell) => pattern.test(headerKey(cell)));
