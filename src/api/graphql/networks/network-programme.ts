import { ArgsType, Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import { classSharesOf, failedPart, scaleOf } from '../../../core/model/scale';
import type { DeckStatus } from '../../../core/solvers/network/result';
import { bridgesById } from '../../../services/bridges/bridges';
import { versionsById } from '../../../services/datasets/versions';
import {
  deckFilterSchema,
  forecastIdOf,
  forecastsById,
  projectFilterSchema,
  type NetworkDeck,
  type Project,
} from '../../../services/networks/programme';
import { BridgeType } from '../bridges/bridge';
import { hasClassShares } from '../common/class-shares';
import { connectionOf, PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { ActionEnum, StateSourceEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';
import { TransitionModelType } from '../datasets/transition-model';
import { SCHEDULE } from '../runs/plan';
import { NOT_IN_FIRST_FORMAT, OBJECTIVE } from './network-result';
import { frameOf } from './plan-frame';

@ObjectType()
export class OnBridge {
  @Field(() => BridgeType, about('As it is today.'))
  bridge(@Root() { bridgeId }: { bridgeId: number }, @Ctx() { loaders }: Context) {
    return loaders.row(bridgesById, bridgeId);
  }
}

@ObjectType()
class OnRatedBridge extends OnBridge {
  @Field(() => Int, maybe('The NBI deck rating that the plan started from; null if it did not start from one.'))
  rating?: number;
  @Field(() => Int, maybe('The year of that rating.')) ratingYear?: number;
}

const StatusEnum = enumOf<DeckStatus>('DeckStatus', 'Why a deck gets the work that it does, or none.', {
  PROGRAMMED: 'It gets work.',
  NOT_NEEDED: 'No work would buy enough for its cost.',
  WAITING: 'Some would, but the wait after past work does not allow it in time.',
  NOT_ELIGIBLE:
    "Some would, but the deck's condition, a limit on repeats, the least size of a project or a strike rules it out.",
  SET_ASIDE: 'Its superstructure or substructure is poor, so it waits for a larger project.',
  UNFUNDED: 'It needs work that the budgets do not reach.',
});

@ObjectType('NetworkDeckYear', plain('A deck at the end of a year.'))
@hasClassShares
class NetworkDeckYearType {
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => [Float], about('The share in each state.')) stateProbabilities!: number[];
  @Field(() => Float, about("The share in the scale's failed states.")) failed!: number;
}

@ObjectType('UnaffordableAction', plain("Work that would cost more than any year's whole budget."))
class UnaffordableActionType {
  @Field(() => ActionEnum, about('Its kind.')) action!: string;
  @Field(() => String, maybe(`Its name. ${NOT_IN_FIRST_FORMAT}`)) treatment?: string;
  @Field(() => Float, about('The least that it could cost, in year-0 money.')) leastCost!: number;
}

@ObjectType('NetworkDeck', plain('One deck of a network plan, with the figures used.'))
class NetworkDeckType extends OnRatedBridge {
  @Field(() => Float, about('In m².')) deckArea!: number;
  @Field(() => Float, about('Vehicles a day if the plan is weighted by traffic, else 1.')) weight!: number;
  @Field(() => [Float], about('The share in each state at the start of year 0.')) initialState!: number[];
  @Field(() => StateSourceEnum, about('Where that state came from.')) initialStateSource!: string;
  @Field(() => String, about(SCHEDULE)) schedule!: string;
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => [UnaffordableActionType], maybe('Null unless the deck is too large for the budgets.'))
  unaffordable?: object[];
  @Field(() => StatusEnum, maybe(NOT_IN_FIRST_FORMAT)) status?: string;
  @Field(() => String, maybe(`Its work, or why it gets none, in words. ${NOT_IN_FIRST_FORMAT}`)) reason?: string;

  @Field(
    () => [NetworkDeckYearType],
    maybe(`Under the programme, over the horizon and the tail. ${NOT_IN_FIRST_FORMAT}`),
  )
  async years(@Root() deck: NetworkDeck, @Ctx() context: Context) {
    if (deck.forecast === null) return null;
    const [{ request }, { states }] = await Promise.all([
      frameOf(deck.jobId, context),
      context.loaders.row(forecastsById, forecastIdOf(deck, deck.forecast)),
    ]);
    return states.map((state, year) => ({
      calendarYear: request.settings.startYear + year,
      stateProbabilities: state,
      failed: failedPart(scaleOf(request), state),
      ...classSharesOf(request, state),
    }));
  }

  @Field(() => TransitionModelType, about('The version used.'))
  transitionModel(@Root() deck: NetworkDeck, @Ctx() { loaders }: Context) {
    return loaders.row(versionsById, deck.transitionModelId);
  }
}

@ObjectType('NetworkProject', plain('One piece of work: in a programme, or needed and unfunded.'))
export class NetworkProjectType extends OnRatedBridge {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => ActionEnum, about('The kind of work.')) action!: string;
  @Field(() => String, about('Its name.')) treatment!: string;
  @Field(() => Float, about('Expected, in year-0 money.')) cost!: number;
  @Field(() => Boolean, about('Whether it was already decided.')) committed!: boolean;
  @Field(
    () => Float,
    maybe(`The fall in the objective, given the deck's earlier work and no later. ${NOT_IN_FIRST_FORMAT}`),
  )
  benefit?: number;
  @Field(
    () => Float,
    maybe(`The chance of poor, or the failed share, at the end of judgedYear. ${NOT_IN_FIRST_FORMAT}`),
  )
  failedWith?: number;
  @Field(() => Float, maybe('The same without this work.')) failedWithout?: number;
  @Field(() => Float, maybe('The chance of good then; null on any scale but NBI.')) goodWith?: number;
  @Field(() => Float, maybe('The same without this work.')) goodWithout?: number;
  @Field(() => String, maybe(`What it buys, in words. ${NOT_IN_FIRST_FORMAT}`)) reason?: string;

  @Field(
    () => Int,
    maybe(`The calendar year of its tenth year, or the last before the deck's next work. ${NOT_IN_FIRST_FORMAT}`),
  )
  judgedYear(@Root() { judgedYear, year, calendarYear }: Project) {
    return judgedYear === null ? null : calendarYear + judgedYear - year;
  }

  @Field(() => Float, about("The cost in its own year's money."))
  async nominalCost(@Root() { jobId, year, cost }: Project, @Ctx() context: Context) {
    return cost * (await frameOf(jobId, context)).priceFactor(year);
  }
}

@ObjectType('LeftOutBridge', plain('A bridge that was selected but cannot be planned.'))
class LeftOutBridgeType {
  @Field(() => String, about('Its key.')) bridge!: string;
  @Field(() => String, maybe(`Its name then, if it had one. ${NOT_IN_FIRST_FORMAT}`)) name?: string;
  @Field(() => Int, maybe(`Its latest NBI deck rating then, if it had one. ${NOT_IN_FIRST_FORMAT}`)) rating?: number;
  @Field(() => String, about('Why.')) reason!: string;
}

@ObjectType(about('Decks of a network plan, by key.'))
export class NetworkDeckConnection extends connectionOf(() => NetworkDeckType) {}

@ObjectType(about('Projects, by year and then by key.'))
export class NetworkProjectConnection extends connectionOf(() => NetworkProjectType) {}

@ObjectType(about('Bridges left out, by key.'))
export class LeftOutBridgeConnection extends connectionOf(() => LeftOutBridgeType) {}

@ArgsType()
@fieldsFrom(deckFilterSchema.shape, { status: () => StatusEnum })
export class DeckListArguments extends PageArguments {}

@ArgsType()
@fieldsFrom(projectFilterSchema.shape, { action: () => ActionEnum })
export class ProjectListArguments extends PageArguments {}
