export interface Difference {
  readonly path: string;
  readonly before: unknown;
  readonly after: unknown;
}

type Branch = Record<string, unknown>;

const isBranch = (value: unknown): value is Branch => typeof value === 'object' && value !== null;

const HOUR_MS = 3_600_000;
/** Weather series are compared by date, since a record that starts earlier shifts every index. */
const SERIES = [
  { start: 'firstDate', stepMs: 24 * HOUR_MS, digits: 10 },
  { start: 'firstTime', stepMs: HOUR_MS, digits: 16 },
];

function* seriesDifferences(
  before: Branch,
  after: Branch,
  path: string,
  { start, stepMs, digits }: (typeof SERIES)[0],
): Generator<Difference> {
  const firstStep = (side: Branch): number => {
    const text = (side[start] ?? before[start] ?? after[start]) as string;
    return Math.round(Date.parse(text.length > 10 ? `${text.slice(0, 16)}Z` : text) / stepMs);
  };
  const [oldStart, newStart] = [firstStep(before), firstStep(after)];
  for (const key of Object.keys({ ...before, ...after }).sort()) {
    if (key === start) continue;
    const [old, current] = [before, after].map((side) => (side[key] ?? []) as unknown[]);
    const end = Math.max(oldStart + old.length, newStart + current.length);
    for (let step = Math.min(oldStart, newStart); step < end; step++) {
      const [was, is] = [old[step - oldStart] ?? null, current[step - newStart] ?? null];
      if (was !== is)
        yield {
          path: `${path}.${key}[${new Date(step * stepMs).toISOString().slice(0, digits)}]`,
          before: was,
          after: is,
        };
    }
  }
}

/** Every single value that differs between two versions' contents. */
export function* differences(before: unknown, after: unknown, path = ''): Generator<Difference> {
  if (!isBranch(before) && !isBranch(after)) {
    if ((before ?? null) !== (after ?? null)) yield { path, before: before ?? null, after: after ?? null };
    return;
  }
  const [old, current] = [before, after].map((side) => (isBranch(side) ? side : {}));
  const series = SERIES.find(({ start }) => start in old || start in current);
  if (series) {
    yield* seriesDifferences(old, current, path, series);
    return;
  }
  const isList = Array.isArray(before) || Array.isArray(after);
  const keys = Object.keys({ ...old, ...current });
  for (const key of isList ? keys : keys.sort()) {
    yield* differences(old[key], current[key], isList ? `${path}[${key}]` : path ? `${path}.${key}` : key);
  }
}
