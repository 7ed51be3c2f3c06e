import {
  Arg,
  Args,
  Ctx,
  Field,
  Float,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { Pager } from '../../../database/paging';
import { findBridge, inspectionsOf, saveBridge, type Bridge } from '../../../services/bridges/bridges';
import { bridgeList } from '../../../services/bridges/search';
import { connectionOf, PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { DeckMaterialEnum, InspectionScaleEnum } from '../common/enums';
import { BridgeFilterInput } from './bridge-filter';
import { ConditionUpdateType } from './condition-update';

const STATES = 'Shares of the deck in states 1 to 4 (sound, corroding, cracked, spalled), summing to 1.';

@ObjectType('Inspection', plain('A dated condition of a deck.'))
class InspectionType {
  @Field(() => Int, about('Calendar year. The condition is taken to hold at its start.')) year!: number;
  @Field(() => [Float], about(STATES)) stateProbabilities!: number[];
  @Field(() => String, maybe('YYYY-MM or YYYY-MM-DD, where it is known.')) date?: string;
  @Field(() => InspectionScaleEnum, about('What it was recorded on.')) scale!: string;
  @Field(() => String, maybe('As recorded on that scale.')) rating?: string;
  @Field(() => String, maybe('The assumed mapping from the rating to the states.')) assumption?: string;
  @Field(() => String, maybe('The file that it came from, with its SHA-256.')) source?: string;
  @Field(() => ConditionUpdateType, maybe('Set on the scale UPDATED.')) update?: object;
}

@ObjectType(about('Inspections, latest first.'))
class InspectionConnection extends connectionOf(() => InspectionType) {}

@ObjectType(
  'Bridge',
  plain('A bridge as it is today. One with no deck area is stored, and optimize refuses it by name.'),
)
export class BridgeType {
  @Field(() => String, about('Unique. Imported keys read AGENCY:NUMBER, as US-MD:1MD0071.')) key!: string;
  @Field(() => Float, maybe('In m².')) deckArea?: number;
  @Field(() => Int, maybe('Calendar year.')) yearBuilt?: number;
  @Field(() => Int, maybe("Calendar year of the deck's last reconstruction; without it, plans use yearBuilt."))
  deckYear?: number;
  @Field(() => Float, maybe('Concrete cover over the top steel, in mm.')) coverMm?: number;
  @Field(() => String, maybe('As US-MD or CA-ON.')) agency?: string;
  @Field(() => String, maybe("The agency's number for it.")) structureNumber?: string;
  @Field(() => DeckMaterialEnum, maybe('Planning a deck that is not concrete gives a warning.')) deckMaterial?: string;
  @Field(() => String, maybe('NBI item 107, in words.')) deckType?: string;
  @Field(() => String, maybe('NBI item 108A, in words.')) wearingSurface?: string;
  @Field(() => String, maybe('NBI item 108B, in words.')) membrane?: string;
  @Field(() => String, maybe('NBI item 108C, in words.')) deckProtection?: string;
  @Field(() => Float, maybe('Vehicles a day.')) dailyTraffic?: number;
  @Field(() => Float, maybe('The extra distance round a closure, in km.')) detourKm?: number;
  @Field(() => Float, maybe('Degrees north.')) latitude?: number;
  @Field(() => Float, maybe('Degrees east.')) longitude?: number;
  @Field(() => Int, maybe('The calendar year that its imported figures are as of.')) inventoryYear?: number;
  @Field(() => String, maybe('The file that last gave its figures, with its SHA-256.')) source?: string;

  @Field(() => String, about('The key, if it has no name.'))
  name(@Root() bridge: Bridge) {
    return bridge.name ?? bridge.key;
  }

  @Field(() => InspectionType, maybe('The latest inspection.'))
  async condition(@Root() bridge: Bridge, @Ctx() { loaders }: Context) {
    return (await loaders.each(inspectionsOf, bridge.id)).at(0);
  }

  @Field(() => InspectionConnection, about('Latest first.'))
  async inspections(
    @Root() bridge: Bridge,
    @Args(() => PageArguments) args: PageArguments,
    @Ctx() { loaders }: Context,
  ) {
    return Pager.over('inspections', await loaders.each(inspectionsOf, bridge.id), args);
  }
}

@ObjectType(about('Bridges, by key.'))
export class BridgeConnection extends connectionOf(() => BridgeType) {}

@InputType(about('A dated condition.'))
class ConditionInput {
  @Field(() => Int, about('Calendar year.')) year!: number;
  @Field(() => [Float], about(STATES)) stateProbabilities!: number[];
}

@InputType(about('An omitted field is kept; null clears it.'))
class BridgeInput {
  @Field(() => String, about('Identifies the bridge; at most 200 characters.')) key!: string;
  @Field(() => String, maybe('At most 200 characters.')) name?: string;
  @Field(() => Float, maybe('In m².')) deckArea?: number;
  @Field(() => Int, maybe('Calendar year.')) yearBuilt?: number;
  @Field(() => Int, maybe("Calendar year of the deck's last reconstruction.")) deckYear?: number;
  @Field(() => Float, maybe('Concrete cover over the top steel, in mm.')) coverMm?: number;
  @Field(() => String, maybe('As US-MD or CA-ON.')) agency?: string;
  @Field(() => DeckMaterialEnum, maybe('What the deck is made of.')) deckMaterial?: string;
  @Field(() => Float, maybe('Vehicles a day.')) dailyTraffic?: number;
  @Field(() => Float, maybe('The extra distance round a closure, in km.')) detourKm?: number;
  @Field(() => ConditionInput, maybe("Adds an inspection, or replaces that year's. Null removes every inspection."))
  condition?: ConditionInput;
}

@Resolver()
export class BridgeResolver {
  @Query(() => BridgeType, maybe('The bridge with this key.'))
  bridge(@Arg('key', () => String, about('As saved or imported.')) key: string, @Ctx() { db }: Context) {
    return findBridge(db, key);
  }

  @Query(() => BridgeConnection, about('By key.'))
  bridges(
    @Arg('filter', () => BridgeFilterInput, maybe('Which to keep.')) filter: BridgeFilterInput | null,
    @Args(() => PageArguments) args: PageArguments,
    @Ctx() { loaders }: Context,
  ) {
    return loaders.list(bridgeList(filter, args));
  }

  @Mutation(() => BridgeType, about('Creates the bridge with this key, or updates it. Earlier runs are not affected.'))
  saveBridge(@Arg('input', () => BridgeInput, about('The bridge.')) input: BridgeInput, @Ctx() { db }: Context) {
    return saveBridge(db, input);
  }
}
