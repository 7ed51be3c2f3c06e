import type { RequestHandler } from 'express';
import { ipKeyGenerator, rateLimit } from 'express-rate-limit';
import helmet from 'helmet';
import type { App } from '../../app/app';
import { DeckwiseError } from '../../core/plumbing/errors';
import { LOCAL_CALLER } from '../../services/access/caller';
import { identify, knownCaller, requireCaller } from './authentication';
import { refuseOtherOrigins } from './origin';

const USUAL_REQUESTS_PER_MINUTE = 60_000;

export const safeHeaders = (): RequestHandler =>
  helmet({
    // deckwise speaks plain HTTP; TLS is a proxy's business.
    strictTransportSecurity: false,
    // With helmet's no-referrer, browsers send "Origin: null" from our own forms.
    referrerPolicy: { policy: 'same-origin' },
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        styleSrc: ["'self'", "'unsafe-inline'"],
        imgSrc: ["'self'", 'data:', 'blob:'],
        fontSrc: ["'self'", 'data:'],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    xFrameOptions: { action: 'deny' },
  });

/** Each token has its own allowance, and so has each address that sends none. */
function limitRate(requestsPerMinute: number | undefined): RequestHandler {
  const limit = requestsPerMinute ?? USUAL_REQUESTS_PER_MINUTE;
  const message = `The limit of ${limit} requests a minute is reached (DECKWISE_REQUESTS_PER_MINUTE); see Retry-After.`;
  return rateLimit({
    limit,
    windowMs: 60_000,
    standardHeaders: true,
    legacyHeaders: false,
    validate: false,
    // Every program on this machine is the one local caller.
    skip: (request) => requestsPerMinute === undefined && knownCaller(request) === LOCAL_CALLER,
    keyGenerator: (request) => knownCaller(request)?.name ?? `(address) ${ipKeyGenerator(request.ip ?? '')}`,
    handler: (_request, _response, next) => next(new DeckwiseError('RATE_LIMITED', message)),
  });
}

/** What every request but the health check passes, before its body is read. */
export function guards(app: App, ownerSecret: string): RequestHandler[] {
  const { allowedHosts, requestsPerMinute } = app.settings;
  return [refuseOtherOrigins(allowedHosts), identify(app, ownerSecret), limitRate(requestsPerMinute), requireCaller];
}
