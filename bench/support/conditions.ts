import os from 'node:os';

/** For trying a suite out. Such figures do not answer the targets. */
export const IS_SHORT = Boolean(process.env.DECKWISE_BENCH_SHORT);

/** A size, or a tenth of it in a short run. */
export const sized = (full: number): number => (IS_SHORT ? Math.ceil(full / 10) : full);

/** For a title: wall-clock figures mean little without it. The suite's own processes count too. */
export const conditions = (): string => `(${IS_SHORT ? 'SHORT RUN, ' : ''}load average ${os.loadavg()[0].toFixed(1)})`;
