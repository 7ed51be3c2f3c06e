import { Arg, Ctx, Field, Float, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { whole } from '../../../core/plumbing/number-words';
import { parseBridgeFilter } from '../../../services/bridges/search';
import {
  bridgeChoices,
  locateBridges,
  MAX_CHOICES,
  MAX_LOCATIONS,
  summariseBridges,
  type BridgeFacet,
} from '../../../services/bridges/summary';
import { requireJobOfKind } from '../../../services/jobs/jobs';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { BridgeFilterInput } from './bridge-filter';

@ObjectType('BridgeSummary', plain('Some bridges in sum, by their latest deck ratings.'))
class BridgeSummaryType {
  @Field(() => Int, about('All of them, rated or not.')) count!: number;
  @Field(() => Int, about('Rated 7 or more.')) goodCount!: number;
  @Field(() => Int, about('Rated 5 or 6.')) fairCount!: number;
  @Field(() => Int, about('Rated 4 or less.')) poorCount!: number;
  @Field(() => Int, about('Those that a network plan would not leave out.')) plannableCount!: number;
  @Field(() => Int, about('Those of them that have no deck rating.')) unratedPlannableCount!: number;
  @Field(() => Float, about('The deck area of all that a plan would take, in m².')) plannableArea!: number;
  @Field(() => Int, maybe('Of the latest ratings; null if none is rated.')) medianRatingYear?: number;
}

const FacetEnum = enumOf<BridgeFacet>('BridgeFacet', 'A part of a filter whose values can be listed.', {
  AGENCY: 'As US-MD.',
  COUNTY: 'Its name, or its code if it has no name.',
  OWNER: 'As County Highway Agency.',
  DISTRICT: "The agency's district.",
  DECK_PROTECTION: 'NBI item 108C, in words.',
  SOURCE_FILE: 'The file that its figures were last imported from.',
  TAG: 'Your own words.',
});

@ObjectType('BridgeChoice', plain('One value that a part of a filter can take.'))
class BridgeChoiceType {
  @Field(() => String, about('As the filter takes it.')) value!: string;
  @Field(() => Int, about('How many bridges have it.')) count!: number;
}

@ObjectType('BridgeLocation', plain('A bridge as a point on a map.'))
class BridgeLocationType {
  @Field(() => String, about("The bridge's key.")) key!: string;
  @Field(() => String, about('Its name, or else its key.')) name!: string;
  @Field(() => Float, about('In degrees north.')) latitude!: number;
  @Field(() => Float, about('In degrees east.')) longitude!: number;
  @Field(() => Int, maybe('The latest NBI deck rating.')) deckRating?: number;
  @Field(() => Int, maybe('The calendar year of its last recorded work.')) lastWorkYear?: number;
  @Field(() => Int, maybe('The calendar year of its first work in the network plan.')) plannedYear?: number;
  @Field(() => String, maybe("That work's name.")) plannedTreatment?: string;
}

@ObjectType('BridgeMap', plain('Where some bridges are.'))
class BridgeMapType {
  @Field(() => Int, about('The bridges selected, located or not.')) totalCount!: number;
  @Field(
    () => [BridgeLocationType],
    about(`Up to ${whole(MAX_LOCATIONS)}, worst rating first. Invented bridges are left out if there are others.`),
  )
  locations!: object[];
}

const FILTER = maybe('Which bridges; all if omitted.');

@Resolver()
export class BridgeSummaryResolver {
  @Query(() => BridgeSummaryType, about('How many bridges a filter selects, and in what condition.'))
  bridgeSummary(@Arg('filter', () => BridgeFilterInput, FILTER) filter: object | null, @Ctx() { db }: Context) {
    return summariseBridges(db, parseBridgeFilter(filter, 'filter'));
  }

  @Query(
    () => [BridgeChoiceType],
    about(
      `The values that one part of a filter can take, given its other parts: the ${whole(MAX_CHOICES)} commonest, by name.`,
    ),
  )
  bridgeChoices(
    @Arg('of', () => FacetEnum, about('The part.')) facet: BridgeFacet,
    @Arg('filter', () => BridgeFilterInput, FILTER) filter: object | null,
    @Ctx() { db }: Context,
  ) {
    return bridgeChoices(db, parseBridgeFilter(filter, 'filter'), facet);
  }

  @Query(() => BridgeMapType, about('Bridges as points on a map.'))
  async bridgeMap(
    @Arg('filter', () => BridgeFilterInput, FILTER) filter: object | null,
    @Arg('networkPlan', () => ID, maybe("Only this plan's decks, with its work.")) id: string | null | undefined,
    @Ctx() { db }: Context,
  ) {
    const plan = id == null ? null : await requireJobOfKind(db, 'NETWORK_PLAN', id, 'networkPlan');
    return locateBridges(db, parseBridgeFilter(filter, 'filter'), plan?.id ?? null);
  }
}
