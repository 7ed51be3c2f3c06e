import { Carried, Field, type FieldProps } from '../forms/field';
import { READERS, tried } from '../forms/readers';
import { whole } from '../shared/format';
import { Entered, graphql } from '../shared/graphql';
import { useQuery } from '../shared/query';
import { RATINGS } from '../shared/ratings';
import { useRoute, type Params } from '../shared/route';

const PARTS = {
  search: 'text',
  agency: 'text',
  county: 'text',
  owner: 'text',
  district: 'text',
  tags: 'text',
  sourceFile: 'text',
  minDeckRating: 'integer',
  maxDeckRating: 'integer',
} as const;
type Part = keyof typeof PARTS;
export type Filter = Partial<Record<Part, string | number>>;

const NAMES = Object.keys(PARTS) as Part[];

/** The list of bridges has no prefix, and its released URLs say `tag`. */
const paramOf = (prefix: string, part: Part): string => (!prefix && part === 'tags' ? 'tag' : prefix + part);

export function useFilter(prefix: string): Filter {
  const { params } = useRoute();
  return Object.fromEntries(
    NAMES.flatMap((part) => {
      const text = params.get(paramOf(prefix, part))?.trim();
      const value = text ? tried<string | number>(READERS[PARTS[part]], text) : undefined;
      return value === undefined ? [] : [[part, value]];
    }),
  );
}

export const filterParams = (filter: Filter, prefix: string): Params =>
  Object.fromEntries(NAMES.map((part) => [paramOf(prefix, part), filter[part]]));

export const FILTER_PARTS: readonly string[] = NAMES;

const FACETS = {
  agency: 'AGENCY',
  county: 'COUNTY',
  owner: 'OWNER',
  district: 'DISTRICT',
  tags: 'TAG',
  sourceFile: 'SOURCE_FILE',
  deckProtection: 'DECK_PROTECTION',
} as const;

const CHOICES = graphql(
  `query ($of: BridgeFacet!, $filter: BridgeFilter) { bridgeChoices(of: $of, filter: $filter) { value count } }`,
);

interface ChoiceFieldProps extends Pick<FieldProps, 'name' | 'label' | 'resets'> {
  part: keyof typeof FACETS;
  among: Filter;
}

/** The values that there are, each with the number of bridges that choosing it would leave. */
export function ChoiceField({ part, among, ...field }: ChoiceFieldProps) {
  const { data, error } = useQuery(CHOICES, { of: FACETS[part], filter: new Entered({ ...among, [part]: undefined }) });
  const options = data?.bridgeChoices.map(({ value, count }) => [value, `${value} (${whole(count)})`] as const);
  return <Field {...field} blank="Any" options={options ?? []} hint={error} />;
}

export function FilterFields({ prefix }: { prefix: string }) {
  const among = useFilter(prefix);
  const field = (part: Part, label: string) => ({ name: paramOf(prefix, part), label, resets: 'after' });
  const rating = { reads: 'integer', blank: 'Any', options: RATINGS } as const;
  return (
    <>
      <ChoiceField {...field('agency', 'State or agency')} part="agency" among={among} />
      <ChoiceField {...field('county', 'County')} part="county" among={among} />
      <ChoiceField {...field('owner', 'Owner')} part="owner" among={among} />
      <ChoiceField {...field('district', 'District')} part="district" among={among} />
      <Field {...field('minDeckRating', 'Rated at least')} {...rating} />
      <Field {...field('maxDeckRating', 'Rated at most')} {...rating} />
      <ChoiceField {...field('tags', 'Tag')} part="tags" among={among} />
      <ChoiceField {...field('sourceFile', 'From the file')} part="sourceFile" among={among} />
      <Field {...field('search', 'Search keys and names')} />
    </>
  );
}

export const CarriedFilter = ({ prefix }: { prefix: string }) =>
  NAMES.map((part) => <Carried key={part} name={paramOf(prefix, part)} reads={PARTS[part]} />);
