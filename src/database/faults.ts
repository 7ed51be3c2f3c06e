import { DeckwiseError, messageOf } from '../core/plumbing/errors';

/** Prisma's codes for an unreachable server, Node's for a dead socket, and PostgreSQL's for a session that it ended. */
const CONNECTION_CODE =
  /^(P100[128]|P1017|ECONN(REFUSED|RESET)|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|EPIPE|ETIMEDOUT|0800\d|57P0[123]|25P03|53300)$/;
/** What the driver and Prisma say when they give no code. */
const CONNECTION_MESSAGE =
  /Connection terminated|connection error|reach database server|closed the connection|timeout exceeded when trying to connect/i;
/** A deadlock or a failure to serialise: the transaction was undone for no fault of its own. */
const CONFLICT_CODE = /^(P2034|40001|40P01)$/;

interface Coded {
  readonly code?: unknown;
  readonly originalCode?: unknown;
  readonly cause?: Coded;
  readonly meta?: { readonly driverAdapterError?: Coded };
}

/** Prisma wraps the driver's code in one of its own. A message may quote a user's number, so it is not searched. */
function hasCode(error: Coded | null | undefined, pattern: RegExp): boolean {
  if (!error) return false;
  const own = [error.code, error.originalCode].some((code) => typeof code === 'string' && pattern.test(code));
  return own || hasCode(error.cause, pattern) || hasCode(error.meta?.driverAdapterError, pattern);
}

export function isConnectionFault(error: unknown): boolean {
  if (error instanceof DeckwiseError) return false;
  return hasCode(error as Coded, CONNECTION_CODE) || CONNECTION_MESSAGE.test(messageOf(error));
}

/** Whether the same work may well succeed if it is tried again. */
export const isPassingFault = (error: unknown): boolean =>
  isConnectionFault(error) || hasCode(error as Coded, CONFLICT_CODE);
