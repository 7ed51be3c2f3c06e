import { messageOf } from '../core/plumbing/errors';

/** The first SIGINT or SIGTERM drains; one that comes later ends the process at once. */
export function stopOnSignal(stop: () => Promise<void>): void {
  let firstAtMs: number | undefined;
  const onSignal = (): void => {
    // npm passes Ctrl-C on to its child, which then hears it twice.
    if (firstAtMs !== undefined) return void (Date.now() - firstAtMs > 1000 && process.exit(1));
    firstAtMs = Date.now();
    stop().then(
      () => process.exit(0),
      (error: unknown) => {
        console.error(`deckwise: ${messageOf(error)}`);
        process.exit(1);
      },
    );
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
}
