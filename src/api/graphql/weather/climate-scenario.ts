import { Arg, Args, Ctx, Field, InputType, Mutation, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { summariseWeather } from '../../../core/weather/weather';
import { climatesById, publishFutureClimate, type Climate } from '../../../services/datasets/climate-scenarios';
import { climateYearsOf } from '../../../services/datasets/climate-years';
import { publishGeneratedClimate } from '../../../services/datasets/generated-climate';
import { datasetList, findVersion, type DatasetVersion } from '../../../services/datasets/versions';
import { connectionOf } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import {
  DatasetListArguments,
  DatasetRefInput,
  DatasetVersionType,
  DescriptionInput,
  PUBLISH,
} from '../datasets/dataset-version';
import { GeneratedClimateInput, WeatherGeneratorType } from './climate-normals';
import { ClimateChangesType, ClimatePeriodInput, ClimateYearType, WeatherSummaryType, YearSpanType } from './weather';

const climate = (version: DatasetVersion, { loaders }: Context): Promise<Climate> =>
  loaders.row(climatesById, version.id);

@ObjectType('ClimateScenario', {
  ...plain('A weather record; or changes laid on the record that it is basedOn; or, with neither, a label.'),
  implements: DatasetVersionType,
})
export class ClimateScenarioType {
  @Field(() => String, maybe('The emissions pathway or period that it stands for, as RCP4.5.'))
  async pathway(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await climate(version, context)).pathway;
  }

  @Field(() => WeatherSummaryType, maybe("Its record, or its base's, before any change or gap filling."))
  async record(@Root() version: DatasetVersion, @Ctx() context: Context) {
    const { record } = await climate(version, context);
    return record && summariseWeather(record);
  }

  @Field(() => WeatherGeneratorType, maybe('Set when its own record was generated, not observed.'))
  async generatedFrom(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await climate(version, context)).generatedFrom;
  }

  @Field(() => ClimateChangesType, maybe('Set for a future scenario.'))
  async changes(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await climate(version, context)).changes;
  }

  @Field(
    () => [ClimateYearType],
    about("The record's years, then the projected ones up to the end of the last period."),
  )
  years(@Root() version: DatasetVersion, @Ctx() { loaders }: Context) {
    return loaders.each(climateYearsOf, version.id);
  }
}

@ObjectType(about('Climate scenarios, by name.'))
class ClimateScenarioConnection extends connectionOf(() => ClimateScenarioType) {}

@InputType(about('A future scenario: a base record plus changes by month and period.'))
class ClimateScenarioInput extends DescriptionInput {
  @Field(() => DatasetRefInput, about('A scenario with a weather record.')) base!: DatasetRefInput;
  @Field(() => String, maybe('As RCP4.5.')) pathway?: string;
  @Field(() => YearSpanType, maybe("The years that changes are measured from; the base record's if omitted."))
  baseline?: YearSpanType;
  @Field(
    () => [ClimatePeriodInput],
    about('Changes run linearly between their middle years. A single period is a constant change.'),
  )
  periods!: ClimatePeriodInput[];
}

@Resolver()
export class ClimateScenarioResolver {
  @Query(() => ClimateScenarioType, maybe('Without a version, the latest.'))
  climateScenario(@Args(() => DatasetRefInput) ref: DatasetRefInput, @Ctx() { db }: Context) {
    return findVersion(db, 'CLIMATE_SCENARIO', ref);
  }

  @Query(() => ClimateScenarioConnection, about('The latest version of each, by name.'))
  climateScenarios(@Args(() => DatasetListArguments) args: DatasetListArguments, @Ctx() { loaders }: Context) {
    return loaders.list(datasetList('CLIMATE_SCENARIO', args.includeArchived ?? false, args));
  }

  @Mutation(() => ClimateScenarioType, about(PUBLISH))
  publishClimateScenario(
    @Arg('input', () => ClimateScenarioInput, about('The version.')) input: ClimateScenarioInput,
    @Ctx() { db, caller }: Context,
  ) {
    return publishFutureClimate(db, input, caller.name);
  }

  @Mutation(() => ClimateScenarioType, about(`Draws daily weather from monthly statistics. ${PUBLISH}`))
  generateClimateScenario(
    @Arg('input', () => GeneratedClimateInput, about('The version.')) input: GeneratedClimateInput,
    @Ctx() { db, caller }: Context,
  ) {
    return publishGeneratedClimate(db, input, caller.name);
  }
}
