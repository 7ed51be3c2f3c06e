import { Args, Ctx, Field, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { datasetList, findVersion, type DatasetVersion } from '../../datasets/versions';
import { connectionOf } from './connection';
import type { Context } from './context';
import { content, DatasetListArguments, DatasetRefInput, DatasetVersionType } from './dataset-version';
import { about, maybe, plain } from './describe';

const climate = content<'CLIMATE_SCENARIO'>;

@ObjectType('ClimateScenario', { ...plain('A past or future climate.'), implements: DatasetVersionType })
export class ClimateScenarioType {
  @Field(() => String, maybe('The emissions pathway or period that it stands for, as RCP4.5.'))
  async pathway(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await climate(version, context)).pathway;
  }
}

@ObjectType(about('Climate scenarios, by name.'))
class ClimateScenarioConnection extends connectionOf(() => ClimateScenarioType) {}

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
}
