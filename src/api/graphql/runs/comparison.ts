import { Arg, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { compareCheapest, compareRuns } from '../../../services/runs/compare';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { RunType } from './run';
import { SolutionType } from './solution';

@ObjectType('ComparedFront', plain('One side of a comparison.'))
class ComparedFrontType {
  @Field(
    () => Float,
    about(
      "The area that it dominates, in money × spalling share, up to spalling 1 and the pooled front's dearest NPVC plus a tenth of its range.",
    ),
  )
  hypervolume!: number;
  @Field(() => Float, about('That area over the area of both fronts pooled, from 0 to 1.')) hypervolumeRatio!: number;
  @Field(() => Float, about("The share of the other's plans that this front matches or beats, from 0 to 1."))
  coverage!: number;
  @Field(() => SolutionType, maybe('Its cheapest plan under the cap.')) cheapest?: object;
}

@ObjectType('RunComparison', plain('Two fronts side by side.'))
class RunComparisonType {
  @Field(() => ComparedFrontType, about('The first run.')) a!: ComparedFrontType;
  @Field(() => ComparedFrontType, about('The second run.')) b!: ComparedFrontType;
  @Field(() => Float, about('The spalling cap used, from 0 to 1.')) maxSpalling!: number;
  @Field(() => Float, maybe("The NPVC of b's cheapest plan under the cap less a's; null if either has none."))
  costDifference?: number;
  @Field(
    () => [String],
    about('The fields of Problem in which they differ. Only when it is empty does this compare solvers alone.'),
  )
  problemDifferences!: string[];
}

@ObjectType('CheapestPlan', plain("A run's cheapest plan under a cap, set against the first run's."))
class CheapestPlanType {
  @Field(() => RunType, about('The run.')) run!: object;
  @Field(() => SolutionType, maybe('Null if it has no plan under the cap, or no front yet.')) cheapest?: object;
  @Field(() => Float, maybe("Its NPVC less the first run's; null if either has no plan, or their currencies differ."))
  extraCost?: number;
  @Field(() => [String], about("The fields of Problem in which it differs from the first run's."))
  problemDifferences!: string[];
}

const CAP = maybe('The cap at which costs are compared, from 0 to 1; 0.3 if omitted.');

@Resolver()
export class ComparisonResolver {
  @Query(() => RunComparisonType, about('Compares the fronts of two runs that have succeeded.'))
  compareRuns(
    @Arg('a', () => ID, about("The first run's id.")) a: string,
    @Arg('b', () => ID, about("The second run's id.")) b: string,
    @Arg('maxSpalling', () => Float, CAP) cap: number | null,
    @Ctx() { db }: Context,
  ) {
    return compareRuns(db, a, b, cap);
  }

  @Query(() => [CheapestPlanType], about('What meeting one cap costs in each of several runs, in the order given.'))
  compareCheapest(
    @Arg('runs', () => [ID], about('Up to 200 ids.')) ids: string[],
    @Arg('maxSpalling', () => Float, CAP) cap: number | null,
    @Ctx() { db }: Context,
  ) {
    return compareCheapest(db, ids, cap);
  }
}
