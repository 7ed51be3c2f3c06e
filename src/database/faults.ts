import { messageOf } from '../model/errors';

/** Prisma's codes for an unreachable server, Node's for a dead socket, and PostgreSQL's classes 08 and 57P. */
const CONNECTION_FAULT =
  /\b(P1001|P1002|P1008|P1017|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|08\d{3}|57P0[123])\b|Connection terminated|connection error|reach database server|closed the connection/i;

export function isConnectionFault(error: unknown): boolean {
  const code = typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
  return CONNECTION_FAULT.test(`${code} ${messageOf(error)}`);
}
