import { z } from 'zod';
import { fieldError } from '../core/plumbing/errors';
import { nameSchema, quote } from '../core/plumbing/validation';

export interface PageArgs {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface Page<T> {
  readonly nodes: T[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** Both parts load only if they are asked for. */
export interface Listing<T> {
  page(): Promise<Page<T>>;
  count(): Promise<number>;
}

export interface PageSizes {
  readonly usual: number;
  readonly most: number;
}

export const LIST_PAGE: PageSizes = { usual: 100, most: 1000 };
export const FRONT_PAGE: PageSizes = { usual: 5000, most: 5000 };

export const textKey = nameSchema;
export const numberKey = z.int32();

/** One request's window on a list. A cursor holds the last row's sort key, so rows added meanwhile shift nothing. */
export class Pager<Key> {
  /** Rows to fetch: one more than the page, to learn whether another follows. */
  readonly take: number;
  readonly after?: Key;

  constructor(
    private readonly list: string,
    keySchema: z.ZodType<Key>,
    { first, after }: PageArgs,
    sizes = LIST_PAGE,
  ) {
    const size = first ?? sizes.usual;
    if (size < 0) throw fieldError('first', `must be at least 0, not ${size}`);
    if (size > sizes.most) {
      throw fieldError(
        'first',
        `a page holds at most ${sizes.most} rows, not ${size}; go on with after`,
        'LIMIT_EXCEEDED',
      );
    }
    this.take = size + 1;
    if (after === null || after === undefined) return;
    try {
      const cursor: unknown = JSON.parse(Buffer.from(after, 'base64url').toString());
      this.after = z.tuple([z.literal(list), keySchema]).parse(cursor)[1];
    } catch {
      throw fieldError('after', `${quote(after)} is not a cursor of this list; pass an earlier page's endCursor`);
    }
  }

  toPage<T>(rows: readonly T[], keyOf: (row: T) => Key): Page<T> {
    const nodes = rows.slice(0, this.take - 1);
    const last = nodes.at(-1);
    const endCursor = last ? Buffer.from(JSON.stringify([this.list, keyOf(last)])).toString('base64url') : null;
    return { nodes, pageInfo: { hasNextPage: rows.length > nodes.length, endCursor } };
  }

  /** A window on a list that is made in memory, keyed by position. */
  static over<T>(list: string, rows: Iterable<T>, args: PageArgs, sizes = LIST_PAGE): Listing<T> {
    const pager = new Pager(list, numberKey.min(0), args, sizes);
    const start = (pager.after ?? -1) + 1;
    const window: { row: T; position: number }[] = [];
    let count = 0;
    for (const row of rows) {
      if (count >= start && window.length < pager.take) window.push({ row, position: count });
      count++;
    }
    const { nodes, pageInfo } = pager.toPage(window, ({ position }) => position);
    return {
      page: () => Promise.resolve({ nodes: nodes.map(({ row }) => row), pageInfo }),
      count: () => Promise.resolve(count),
    };
  }
}
