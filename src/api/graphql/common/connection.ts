import { ArgsType, Field, Int, ObjectType, Root, type ClassType } from 'type-graphql';
import type { Listing, Page } from '../../../database/paging';
import { about, maybe, plain } from './describe';

@ObjectType('PageInfo', plain('Where a page ends.'))
class PageInfoType {
  @Field(() => Boolean, about('Whether more rows follow.')) hasNextPage!: boolean;
  @Field(() => String, maybe('Pass it as after, for the next page.')) endCursor?: string;
}

@ArgsType()
export class PageArguments {
  @Field(() => Int, maybe('Rows in the page: 100 if omitted, at most 1,000 (on a front, 5,000).')) first?:
    number | null;
  @Field(() => String, maybe('The endCursor of the page before.')) after?: string | null;
}

/** The base of a connection type, whose resolver returns a `Listing`. */
export function connectionOf(node: () => object): ClassType<object> {
  @ObjectType()
  class Connection {
    @Field(() => Int, about('Rows that the filter keeps, on all pages.'))
    totalCount(@Root() listing: Listing<unknown>): Promise<number> {
      return listing.count();
    }

    @Field(() => [node()], about('The rows of this page.'))
    async nodes(@Root() listing: Listing<unknown>): Promise<unknown[]> {
      return (await listing.page()).nodes;
    }

    @Field(() => PageInfoType, about('Where this page ends.'))
    async pageInfo(@Root() listing: Listing<unknown>): Promise<Page<unknown>['pageInfo']> {
      return (await listing.page()).pageInfo;
    }
  }
  return Connection;
}
