import { Arg, Args, ArgsType, Ctx, Field, Float, ID, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { Pager } from '../../../database/paging';
import type { ChangeKind, ProjectChange } from '../../../services/networks/changes';
import { compareNetworkPlans } from '../../../services/networks/compare';
import { connectionOf, PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { NetworkPlanType } from './network-plan';
import { NetworkProjectType, OnBridge } from './network-programme';

const KindEnum = enumOf<ChangeKind>('ProjectChangeKind', "How a deck's work differs from one plan to another.", {
  MOVED: 'The same treatment, in another year.',
  CHANGED: 'Another treatment in its place.',
  ADDED: 'Only in the second plan.',
  DROPPED: 'Only in the first plan.',
});

@ObjectType('ProjectChange', plain('One difference between two programmes.'))
class ProjectChangeType extends OnBridge {
  @Field(() => KindEnum, about('Which.')) kind!: string;
  @Field(() => NetworkProjectType, maybe('In the first plan.')) before?: object;
  @Field(() => NetworkProjectType, maybe('In the second plan.')) after?: object;
  @Field(() => Float, about("The second's cost less the first's.")) costChange!: number;
}

@ObjectType(about("Differences, by the bridge's key and then by year."))
class ProjectChangeConnection extends connectionOf(() => ProjectChangeType) {}

@ArgsType()
class ChangeListArguments extends PageArguments {
  @Field(() => KindEnum, maybe('Only changes of this kind.')) kind?: ChangeKind | null;
}

@ObjectType(
  'ComparedYear',
  plain("A year that both plans budget for. Each figure is the second plan's less the first's."),
)
class ComparedYearType {
  @Field(() => Int, about('Which.')) calendarYear!: number;
  @Field(() => Float, about('In year-0 money.')) spendingChange!: number;
  @Field(() => Float, maybe("At the year's end, in m²; null if the scales differ.")) failedAreaChange?: number;
  @Field(() => Float, maybe("At the year's end, in m²; null unless both are on ratings.")) goodAreaChange?: number;
}

@ObjectType('NetworkComparison', plain('What moved from one network plan to another, and what that costs.'))
class NetworkComparisonType {
  @Field(() => NetworkPlanType, about('The first plan.')) a!: object;
  @Field(() => NetworkPlanType, about('The second plan.')) b!: object;
  @Field(() => String, about('In a sentence or two.')) summary!: string;
  @Field(
    () => [String],
    about("The inputs in which they differ: settings, datasets, `bridges`, and the decks' `conditions`."),
  )
  differences!: string[];
  @Field(() => [ComparedYearType], about('The years that both budget for.')) years!: object[];
  @Field(() => Float, about('Summed over those years.')) spendingChange!: number;
  @Field(
    () => Float,
    maybe("The second's objective less the first's; null unless they count the same decks, years and weights."),
  )
  objectiveChange?: number;
  @Field(() => [String], about('What the comparison cannot show.')) warnings!: string[];

  @Field(() => ProjectChangeConnection, about('The projects that differ.'))
  changes(
    @Root() { changes }: { changes: ProjectChange[] },
    @Args(() => ChangeListArguments) args: ChangeListArguments,
  ) {
    return Pager.over(
      'changes',
      changes.filter(({ kind }) => kind === (args.kind ?? kind)),
      args,
    );
  }
}

@Resolver()
export class NetworkComparisonResolver {
  @Query(() => NetworkComparisonType, about('Compares two network plans that have succeeded.'))
  compareNetworkPlans(
    @Arg('a', () => ID, about("The first plan's id.")) a: string,
    @Arg('b', () => ID, about("The second plan's id.")) b: string,
    @Ctx() { db, loaders }: Context,
  ) {
    return loaders.once(`comparison ${JSON.stringify([a, b])}`, () => compareNetworkPlans(db, a, b));
  }
}
