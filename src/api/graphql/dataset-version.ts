import { GraphQLDateTimeISO } from 'graphql-scalars';
import { Args, ArgsType, Ctx, Field, InputType, Int, InterfaceType, ObjectType, Root } from 'type-graphql';
import { fromJson } from '../../database/client';
import type { ContentOf, DatasetKind } from '../../datasets/kinds';
import {
  contentsById,
  datasetsOfVersions,
  relatedVersionList,
  versionsById,
  type DatasetVersion,
} from '../../datasets/versions';
import { connectionOf, PageArguments } from './connection';
import type { Context } from './context';
import { about, maybe } from './describe';
import { DatasetKindEnum } from './enums';

const TYPE_NAMES: Record<DatasetKind, string> = {
  COST_TABLE: 'CostTable',
  TRANSITION_MODEL: 'TransitionModel',
  CLIMATE_SCENARIO: 'ClimateScenario',
};

/** A version's values load only when a field asks for them. */
export async function content<Kind extends DatasetKind>(
  version: DatasetVersion,
  { loaders }: Context,
): Promise<ContentOf<Kind>> {
  return fromJson<ContentOf<Kind>>((await loaders.row(contentsById, version.id)).content);
}

@InterfaceType('DatasetVersion', {
  description: 'One version of a named dataset. It never changes.',
  resolveType: (version: DatasetVersion) => TYPE_NAMES[version.kind],
})
export class DatasetVersionType {
  @Field(() => DatasetKindEnum, about('Its type.')) kind!: DatasetKind;
  @Field(() => String, about('Shared by all versions of the dataset.')) name!: string;
  @Field(() => Int, about('From 1.')) version!: number;
  @Field(() => String, about('SHA-256 of the values, not of the name, note, source or date.')) contentHash!: string;
  @Field(() => String, maybe('Free text.')) note?: string;
  @Field(() => String, maybe('Where the values come from.')) source?: string;
  @Field(() => String, maybe('The date of that source, as YYYY-MM-DD.')) sourceDate?: string;
  @Field(() => [String], about('What is assumed, not known. Every run on this version repeats it.'))
  assumptions!: string[];
  @Field(() => GraphQLDateTimeISO, about('When it was published.')) createdAt!: Date;

  @Field(() => Boolean, about('Whether the dataset is hidden from lists.'))
  async archived(@Root() version: DatasetVersion, @Ctx() { loaders }: Context) {
    return (await loaders.row(datasetsOfVersions, version.id)).archived;
  }

  @Field(() => Int, about("The number of the dataset's newest version."))
  async latestVersion(@Root() version: DatasetVersion, @Ctx() { loaders }: Context) {
    return (await loaders.row(datasetsOfVersions, version.id)).latestVersion;
  }

  @Field(() => DatasetVersionConnection, about('Every version of the dataset, newest first.'))
  versions(
    @Root() version: DatasetVersion,
    @Args(() => PageArguments) args: PageArguments,
    @Ctx() { loaders }: Context,
  ) {
    return loaders.list(relatedVersionList('history', args), version.id);
  }

  @Field(
    () => DatasetVersionType,
    maybe('The version that this one was made from, as a transition model is from a climate.'),
  )
  basedOn(@Root() { basedOnId }: DatasetVersion, @Ctx() { loaders }: Context) {
    return basedOnId && loaders.row(versionsById, basedOnId);
  }

  @Field(() => DatasetVersionConnection, about('The versions made from this one, newest first.'))
  derived(
    @Root() version: DatasetVersion,
    @Args(() => PageArguments) args: PageArguments,
    @Ctx() { loaders }: Context,
  ) {
    return loaders.list(relatedVersionList('derived', args), version.id);
  }
}

@ObjectType(about('Dataset versions, newest first.'))
export class DatasetVersionConnection extends connectionOf(() => DatasetVersionType) {}

@ArgsType()
@InputType('DatasetRef', about('Names a dataset version.'))
export class DatasetRefInput {
  @Field(() => String, about("The dataset's name.")) name!: string;
  @Field(() => Int, maybe('The latest if omitted.')) version?: number;
}

@ArgsType()
export class DatasetListArguments extends PageArguments {
  @Field(() => Boolean, maybe('False if omitted.')) includeArchived?: boolean;
}

/** What is said about a new version; none of it enters the hash. */
@InputType()
export class DescriptionInput {
  @Field(() => String, about("The dataset's name; at most 200 characters.")) name!: string;
  @Field(() => String, maybe('Free text.')) note?: string;
  @Field(() => String, maybe('Where the values come from.')) source?: string;
  @Field(() => String, maybe('The date of that source, as YYYY-MM-DD.')) sourceDate?: string;
  @Field(() => [String], maybe('What is assumed, not known. Every run on this version repeats it.'))
  assumptions?: string[];
}

export const PUBLISH =
  'Adds the next version under this name. Content equal to the latest version returns that version.';
