import { graphql } from './graphql';
import { useQuery, type Loading } from './query';
import { recall, remember } from './remembered';
import { isRated, SCALE, type Scale } from './scale';

export const STARTER = 'us-starter';

const DATA = graphql(
  `{
    costTable: costTables(first: 1000) { nodes { name scale { ...Scale } } }
    transitionModel: transitionModels(first: 1000) { nodes { name scale { ...Scale } } }
  }`,
  [SCALE],
);

export interface UsualData {
  costTable?: string;
  transitionModel?: string;
}

function usualAmong(kind: keyof UsualData, all: readonly { name: string; scale: Scale }[]): string | undefined {
  const names = all.filter(({ scale }) => isRated(scale)).map(({ name }) => name);
  return [recall(kind), STARTER].find((name): name is string => names.some((each) => each === name)) ?? names.at(0);
}

/** The prices and wear rates on ratings that this browser last planned with; at first, the seeded ones. */
export function useUsualData(): Loading<UsualData> {
  const { data, ...query } = useQuery(DATA, {});
  return {
    ...query,
    data: data && {
      costTable: usualAmong('costTable', data.costTable.nodes),
      transitionModel: usualAmong('transitionModel', data.transitionModel.nodes),
    },
  };
}

export function rememberData(data: UsualData): void {
  for (const kind of ['costTable', 'transitionModel'] as const) if (data[kind]) remember(kind, data[kind]);
}

/** Budgets are made for the year to come. */
export const nextYear = (): number => new Date().getFullYear() + 1;
