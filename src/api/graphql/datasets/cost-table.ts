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
import { ACTION_KEYS } from '../../../core/model/actions';
import { residualValuesOf } from '../../../core/model/catalogue';
import { describeCostChanges } from '../../../core/model/cost-changes';
import { pricesIn, societyFigure, type AreaUnit, type CostTable } from '../../../core/model/cost-table';
import { scaleOf } from '../../../core/model/scale';
import { publishDataset } from '../../../services/datasets/publish';
import { datasetList, findVersion, versionsById, type DatasetVersion } from '../../../services/datasets/versions';
import { connectionOf } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { AreaUnitEnum } from '../common/enums';
import {
  content,
  contentsToCompare,
  DatasetListArguments,
  DatasetRefInput,
  DatasetVersionType,
  DescriptionInput,
  PUBLISH,
} from './dataset-version';
import { SCALE_INPUT, ScaleInput, ScaleType } from './scale';
import { SocietyCosts } from './society';
import { PER, per, presentTreatments, TreatmentInput, TreatmentType } from './treatment';

const table = content<'COST_TABLE'>;
const BY_STATE = 'Money per m², in states 1 to 4.';
const DISCOUNT =
  'The nominal spot rate for money spent in plan year 0, 1, …, as a fraction a year (0.03); the last repeats.';
const INFLATION =
  'A continuous fraction a year (0.02). With real discount rates it must be 0, or inflation counts twice.';
const SOCIETY = 'With it, plans also report what they cost road users and the climate.';
const RESIDUAL = "The share of a new deck's worth left in states 1 to 4 at the horizon";

/** For a table with its own treatments, which no four lists could stand for. */
export const NO_UNIT_COSTS = Object.fromEntries(ACTION_KEYS.map((key) => [key, []]));

/** In the table's own money, per m². */
const ownPrices = (costs: CostTable) => pricesIn(costs, costs.priceYear ?? 0);

@ObjectType(
  'UnitCosts',
  plain("The cost of each of the paper's actions. Each list is empty where there are an agency's own treatments."),
)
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
    return (await table(version, context)).unitCosts ?? NO_UNIT_COSTS;
  }

  @Field(() => ScaleType, about('The states that its prices go by.'))
  async scale(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return scaleOf(await table(version, context));
  }

  @Field(() => [TreatmentType], about("In money of the price year: its own, or the paper's three if it has unitCosts."))
  async treatments(@Root() version: DatasetVersion, @Ctx() context: Context) {
    const costs = await table(version, context);
    const [days, carbon] = [societyFigure(costs, 'closureDays'), societyFigure(costs, 'carbonKgPerM2')];
    return presentTreatments(ownPrices(costs), scaleOf(costs)).map((treatment, index) => ({
      ...treatment,
      closureDays: days?.[index + 1],
      carbonKgPerM2: carbon?.[index + 1],
    }));
  }

  @Field(() => Boolean, about('Whether it lists treatments, in place of unitCosts.'))
  async hasOwnTreatments(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).treatments !== undefined;
  }

  @Field(() => Boolean, about('Whether it gives residualValues, which otherwise follow from its prices.'))
  async hasOwnResidualValues(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).residualValues !== undefined;
  }

  @Field(() => AreaUnitEnum, about('The unit that its prices were given in.'))
  async areaUnit(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).areaUnit ?? 'M2';
  }

  @Field(
    () => [Float],
    about('What a unit of area in each state is worth at the horizon: as given, or from the prices.'),
  )
  async residualValues(
    @Root() version: DatasetVersion,
    @Arg('per', () => AreaUnitEnum, PER) unit: AreaUnit | null,
    @Ctx() context: Context,
  ) {
    return per(residualValuesOf(ownPrices(await table(version, context))), unit);
  }

  @Field(() => [String], about('What changed between another version and this one, a sentence for each thing.'))
  async changes(
    @Root() version: DatasetVersion,
    @Arg(
      'from',
      () => Int,
      maybe("The other version's number. If omitted, the table that it is basedOn, or else the version before."),
    )
    from: number | null | undefined,
    @Arg('per', () => AreaUnitEnum, maybe("The unit to give prices in; this version's if omitted."))
    unit: AreaUnit | null,
    @Ctx() context: Context,
  ) {
    const base = from == null && version.basedOnId && (await context.loaders.row(versionsById, version.basedOnId));
    const [before, after] = base
      ? [await table(base, context), await table(version, context)]
      : await contentsToCompare<'COST_TABLE'>(version, from ?? null, context);
    return describeCostChanges(before, after, unit ?? undefined);
  }

  @Field(() => [Float], about(DISCOUNT))
  async discountRates(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).discountRates;
  }

  @Field(() => Float, about(INFLATION))
  async inflationRate(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).inflationRate;
  }

  @Field(() => [Float], about(`${RESIDUAL}; empty if it has its own treatments.`))
  async residualFractions(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await table(version, context)).residualFractions ?? [];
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
  @Field(() => DatasetRefInput, maybe('The cost table that this one was edited from.')) basedOn?: DatasetRefInput;
  @Field(() => String, maybe('A label, as CAD; nothing is converted.')) currency?: string;
  @Field(() => Int, maybe("The calendar year of the prices. If omitted, they are taken as of each run's start year."))
  priceYear?: number;
  @Field(() => UnitCostsInput, maybe("Money per m² for the paper's three actions. Give this or treatments."))
  unitCosts?: UnitCostsInput;
  @Field(() => [TreatmentInput], maybe('Up to 12 treatments of your own.')) treatments?: TreatmentInput[];
  @Field(() => ScaleInput, maybe(`With treatments. ${SCALE_INPUT}`)) scale?: ScaleInput;
  @Field(() => AreaUnitEnum, maybe('With treatments: what their unitCosts and residualValues are for; M2 if omitted.'))
  areaUnit?: AreaUnit;
  @Field(
    () => [Float],
    maybe('With treatments: what each state is worth at the horizon. If omitted it follows from the prices.'),
  )
  residualValues?: number[];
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
