import type { PrismaClient } from '../generated/prisma/client';

export type Row = Record<string, unknown>;

/** Without values, `text` may hold several statements; the rows are those of the last that returned any. */
export type RunSql = (text: string, values?: unknown[]) => Promise<Row[]>;

/** What differs between the embedded database and a PostgreSQL server. */
export interface Connection {
  readonly embedded: boolean;
  readonly adapter: NonNullable<ConstructorParameters<typeof PrismaClient>[0]['adapter']>;
  readonly sql: RunSql;
  /** Runs `work` on one connection, as session locks and hand-written transactions need. */
  session<T>(work: (sql: RunSql) => Promise<T>): Promise<T>;
  /** Notifications can be lost while a server is away, so listeners must also poll. */
  listen(channel: string, onMessage: (payload: string) => void): Promise<void>;
  close(): Promise<void>;
}
