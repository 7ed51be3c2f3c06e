/** How many cases a costly property tries. DECKWISE_TEST_DEPTH=50 gives fifty times the usual count. */
export const deepened = (count: number): number => Math.ceil(count * Number(process.env.DECKWISE_TEST_DEPTH ?? 1));
