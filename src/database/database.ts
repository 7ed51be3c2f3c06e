import path from 'node:path';
import { PrismaClient } from '../generated/prisma/client';
import type { Db } from './client';
import type { Connection } from './connection';
import { connectEmbedded } from './embedded';
import { lockFolder, type FolderLock } from './folder-lock';
import { migrate, withSchemaLock } from './migrate';
import { connectPostgres } from './postgres';

export interface DatabaseOptions {
  /** A PostgreSQL server; without it the database is embedded in `dataDir`. */
  readonly databaseUrl?: string;
  readonly dataDir: string;
  readonly onError: (error: Error) => void;
  readonly onStatement?: (sql: string) => void;
}

export interface Database {
  readonly db: Db;
  readonly connection: Connection;
  /** Only for the embedded database. */
  readonly lock?: FolderLock;
  close(): Promise<void>;
}

// On the embedded database every transaction waits for the one before, which may be a large import.
const TRANSACTION_OPTIONS = { maxWait: 600_000, timeout: 3_600_000 };

/** Opens the database and brings its schema up to date. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const dataDir = path.resolve(options.dataDir);
  const lock = options.databaseUrl ? undefined : await lockFolder(dataDir);
  let connection: Connection | undefined;
  const disconnect = async (): Promise<void> => {
    await connection?.close();
    lock?.release();
  };
  try {
    connection = options.databaseUrl
      ? await connectPostgres(options.databaseUrl, options.onError)
      : await connectEmbedded(dataDir);
    await connection.session((sql) => withSchemaLock(sql, () => migrate(sql)));
  } catch (error) {
    await disconnect();
    throw error;
  }
  const client = new PrismaClient({
    adapter: connection.adapter,
    transactionOptions: TRANSACTION_OPTIONS,
    log: [{ emit: 'event', level: 'query' }],
  });
  client.$on('query', (event) => options.onStatement?.(event.query));
  return {
    db: client,
    connection,
    lock,
    async close() {
      await client.$disconnect();
      await disconnect();
    },
  };
}
