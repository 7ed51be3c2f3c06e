import { words } from './format';
import { graphql, type ResultOf } from './graphql';
import { MUTED, textOn } from './palette';

export const TREATMENT_REF = graphql(`fragment TreatmentRef on Treatment { code name kind }`);
export type TreatmentRef = ResultOf<typeof TREATMENT_REF>;

/** A treatment, or doing nothing. */
export interface Action {
  letter: string;
  label: string;
  /** As it stands inside a sentence. */
  inline: string;
  color: string;
  text: string;
}

export const NOTHING: Action = {
  letter: 'A',
  label: 'Do nothing',
  inline: 'do nothing',
  color: '#e9edf1',
  text: MUTED,
};

/** For the first treatment of each kind. Darker is heavier work. */
const KIND_COLORS: Partial<Record<TreatmentRef['kind'], string>> = {
  MINOR_MAINTENANCE: '#7cc4ec',
  MAJOR_MAINTENANCE: '#0072b2',
  REPLACEMENT: '#14213d',
};

/** For the rest: minor work takes them from the pale end, and heavier work from the dark end. */
const MORE_COLORS = [
  ...['#e69f00', '#8fd9a8', '#f5b5d0', '#b9a3e8', '#f0e442', '#a5a58d'],
  ...['#c2410c', '#b0307a', '#6b4513', '#5b2d91', '#00704f'],
];

/** Doing nothing, and then each treatment. The letter is always drawn too, so that none is told by colour alone. */
export function actionsOf(treatments: readonly TreatmentRef[]): Action[] {
  const spare = [...MORE_COLORS];
  const work = treatments.map(({ code, name, kind }, index) => {
    const leads = treatments.findIndex((other) => other.kind === kind) === index;
    const color = (leads ? KIND_COLORS[kind] : kind === 'MINOR_MAINTENANCE' ? spare.shift() : spare.pop()) ?? MUTED;
    // An agency's own names keep their capitals.
    const inline = name === words(kind) ? name.toLowerCase() : name;
    return { letter: code, label: name, inline, color, text: textOn(color) };
  });
  return [NOTHING, ...work];
}

export const actionOf = (actions: readonly Action[], letter: string): Action =>
  actions.find((action) => action.letter === letter) ?? NOTHING;

export const actionText = ({ letter, label }: Action): string => `${letter}: ${label}`;

export const legendOf = (actions: readonly Action[]) =>
  actions.map((action) => ({ label: actionText(action), color: action.color }));
