import { ArgsType, Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import { bridgesById } from '../../../services/bridges/bridges';
import { versionsById } from '../../../services/datasets/versions';
import {
  deckFilterSchema,
  projectFilterSchema,
  type NetworkDeck,
  type Project,
} from '../../../services/networks/programme';
import { BridgeType } from '../bridges/bridge';
import { connectionOf, PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { ActionEnum, StateSourceEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';
import { TransitionModelType } from '../datasets/transition-model';
import { SCHEDULE } from '../runs/plan';
import { OBJECTIVE } from './network-result';

@ObjectType()
class OnBridge {
  @Field(() => BridgeType, about('As it is today.'))
  bridge(@Root() { bridgeId }: NetworkDeck | Project, @Ctx() { loaders }: Context) {
    return loaders.row(bridgesById, bridgeId);
  }
}

@ObjectType('UnaffordableAction', plain("Work that would cost more than any year's whole budget."))
class UnaffordableActionType {
  @Field(() => ActionEnum, about('Which.')) action!: string;
  @Field(() => Float, about('The least that it could cost, in year-0 money.')) leastCost!: number;
}

@ObjectType('NetworkDeck', plain('One deck of a network plan, with the figures used.'))
class NetworkDeckType extends OnBridge {
  @Field(() => Float, about('In m².')) deckArea!: number;
  @Field(() => Float, about('Vehicles a day if the plan is weighted by traffic, else 1.')) weight!: number;
  @Field(() => [Float], about('Shares in states 1 to 4 at the start of year 0.')) initialState!: number[];
  @Field(() => StateSourceEnum, about('Where that state came from.')) initialStateSource!: string;
  @Field(() => String, about(SCHEDULE)) schedule!: string;
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => [UnaffordableActionType], maybe('Null unless the deck is too large for the budgets.'))
  unaffordable?: object[];

  @Field(() => TransitionModelType, about('The version used.'))
  transitionModel(@Root() deck: NetworkDeck, @Ctx() { loaders }: Context) {
    return loaders.row(versionsById, deck.transitionModelId);
  }
}

@ObjectType('NetworkProject', plain('One piece of work in a programme.'))
class NetworkProjectType extends OnBridge {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => ActionEnum, about('What is done.')) action!: string;
  @Field(() => Float, about('Expected, in year-0 money.')) cost!: number;
  @Field(() => Boolean, about('Whether it was already decided.')) committed!: boolean;
}

@ObjectType('LeftOutBridge', plain('A bridge that was selected but cannot be planned.'))
class LeftOutBridgeType {
  @Field(() => String, about('Its key.')) bridge!: string;
  @Field(() => String, about('Why.')) reason!: string;
}

@ObjectType(about('Decks of a network plan, by key.'))
export class NetworkDeckConnection extends connectionOf(() => NetworkDeckType) {}

@ObjectType(about('Projects, by year and then by key.'))
export class NetworkProjectConnection extends connectionOf(() => NetworkProjectType) {}

@ObjectType(about('Bridges left out, by key.'))
export class LeftOutBridgeConnection extends connectionOf(() => LeftOutBridgeType) {}

@ArgsType()
@fieldsFrom(deckFilterSchema.shape)
export class DeckListArguments extends PageArguments {}

@ArgsType()
@fieldsFrom(projectFilterSchema.shape, { action: () => ActionEnum })
export class ProjectListArguments extends PageArguments {}
