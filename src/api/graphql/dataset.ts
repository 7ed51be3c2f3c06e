import { Arg, Args, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import type { DatasetKind } from '../../datasets/kinds';
import { archiveDataset } from '../../datasets/publish';
import type { DatasetVersion } from '../../datasets/versions';
import { runList } from '../../runs/runs';
import { PageArguments } from './connection';
import type { Context } from './context';
import { DatasetVersionType } from './dataset-version';
import { about, maybe } from './describe';
import { DatasetKindEnum } from './enums';
import { RunConnection } from './run';

@Resolver(() => DatasetVersionType)
export class DatasetResolver {
  @FieldResolver(() => RunConnection, about('The runs on this version or on one made from it, newest first.'))
  runs(@Root() version: DatasetVersion, @Args(() => PageArguments) args: PageArguments, @Ctx() { loaders }: Context) {
    return loaders.list(runList(args, 'version'), version.id);
  }

  @Mutation(
    () => DatasetVersionType,
    about('Hides a dataset from lists. Its versions and runs stay. Returns its latest version.'),
  )
  archiveDataset(
    @Arg('kind', () => DatasetKindEnum, about('Its type.')) kind: DatasetKind,
    @Arg('name', () => String, about('Its name.')) name: string,
    @Arg('archived', () => Boolean, maybe('True if omitted; false shows it again.')) archived: boolean | null,
    @Ctx() { db }: Context,
  ) {
    return archiveDataset(db, kind, name, archived ?? true);
  }
}
