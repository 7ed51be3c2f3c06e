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
import { publishDataset } from '../../../services/datasets/publish';
import { datasetList, findVersion, type DatasetVersion } from '../../../services/datasets/versions';
import { connectionOf } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import {
  content,
  DatasetListArguments,
  DatasetRefInput,
  DatasetVersionType,
  DescriptionInput,
  PUBLISH,
} from './dataset-version';
import { SocietyCosts } from './society';

const table = content<'COST_TABLE'>;
const BY_STATE = 'Money per m², in states 1 to 4.';
const DISCOUNT =
  'The nominal spot rate for money spent in plan year 0, 1, …, as a fraction a year (0.03); the last repeats.';
const INFLATION =
  'A continuous fraction a year (0.02). With real discount rates it must be 0, or inflation counts twice.';
const SOCIETY = 'With it, plans also report what they cost road users and the climate.';
const RESIDUAL = "The share of a new deck's worth left in states 1 to 4 at the horizon";

@ObjectType('UnitCosts', plain("Each action's cost."))
export class UnitCostsType {
  @Field(() => [Float], about(BY_STATE)) doNothing!: number[];
  @Field(() => [Float], about(BY_STATE)) minorMaintenance!: number[];
  @Field(() => [Float], about(BY_STATE)) majorMaintenance!: number[];
  @Field(() => [Float], about(BY_STATE)) replacement!: number[];
}

@ObjectType('CostTable', { ...plain('Prices, and the rates that discount them.'), implements: DatasetVersionType })
export class CostTableType {
  @Field(() => String, maybe('A label, as CAD; nothing is converted.'))
  async currency(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).currency;
  }

  @Field(() => Int, maybe("The calendar year of the prices, from which they are inflated to a run's start year."))
  async priceYear(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).priceYear;
  }

  @Field(() => UnitCostsType, about('Money of the price year per m².'))
  async unitCosts(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).unitCosts;
  }

  @Field(() => [Float], about(DISCOUNT))
  async discountRates(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).discountRates;
  }

  @Field(() => Float, about(INFLATION))
  async inflationRate(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).inflationRate;
  }

  @Field(() => [Float], about(`${RESIDUAL}.`))
  async residualFractions(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).residualFractions;
  }

  @Field(() => SocietyCosts, maybe(SOCIETY))
  async society(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).society;
  }
}

@ObjectType(about('Cost tables, by name.'))
class CostTableConnection extends connectionOf(() => CostTableType) {}

@InputType(about("Each action's cost."))
class UnitCostsInput {
  @Field(() => [Float], maybe(`${BY_STATE} Zeros if omitted.`)) doNothing?: number[];
  @Field(() => [Float], about(BY_STATE)) minorMaintenance!: number[];
  @Field(() => [Float], about(BY_STATE)) majorMaintenance!: number[];
  @Field(() => [Float], about(BY_STATE)) replacement!: number[];
}

@InputType(about('A version of a cost table.'))
class CostTableInput extends DescriptionInput {
  @Field(() => String, maybe('A label, as CAD; nothing is converted.')) currency?: string;
  @Field(() => Int, maybe("The calendar year of the prices. If omitted, they are taken as of each run's start year."))
  priceYear?: number;
  @Field(() => UnitCostsInput, about('Money per m².')) unitCosts!: UnitCostsInput;
  @Field(() => [Float], about(`${DISCOUNT} If these are real rates, set inflationRate to 0.`)) discountRates!: number[];
  @Field(() => Float, about(INFLATION)) inflationRate!: number;
  @Field(() => [Float], maybe(`${RESIDUAL}; 1, 2/3, 1/3, 0 if omitted.`)) residualFractions?: number[];
  @Field(() => SocietyCosts, maybe(SOCIETY)) society?: SocietyCosts;
}

@Resolver()
export class CostTableResolver {
  @Query(() => CostTableType, maybe('Without a version, the latest.'))
  costTable(@Args(() => DatasetRefInput) ref: DatasetRefInput, @Ctx() { db }: Context) {
    return findVersion(db, 'COST_TABLE', ref);
  }

  @Query(() => CostTableConnection, about('The latest version of each, by name.'))
  costTables(@Args(() => DatasetListArguments) args: DatasetListArguments, @Ctx() { loaders }: Context) {
    return loaders.list(datasetList('COST_TABLE', args.includeArchived ?? false, args));
  }

  @Mutation(() => CostTableType, about(PUBLISH))
  publishCostTable(
    @Arg('input', () => CostTableInput, about('The version.')) input: CostTableInput,
    @Ctx() { db, caller }: Context,
  ) {
    return publishDataset(db, 'COST_TABLE', input, caller.name);
  }
}
