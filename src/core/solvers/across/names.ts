import { DeckwiseError } from '../../plumbing/errors';

/** The solver knows a climate by its place in a list; the user knows it by its file or its model. */
export function withClimateNames<Result extends { readonly warnings: readonly string[] }>(
  names: readonly string[],
  work: () => Result,
): Result {
  const rename = (message: string): string =>
    message.replace(
      /problems\[(\d+)\](\.(?=[a-z]))?/g,
      (_, index: string, dot?: string) => names[Number(index)] + (dot ? ': ' : ''),
    );
  try {
    const result = work();
    return { ...result, warnings: result.warnings.map(rename) };
  } catch (error) {
    if (!(error instanceof DeckwiseError)) throw error;
    throw new DeckwiseError(error.code, rename(error.message), error.field);
  }
}
