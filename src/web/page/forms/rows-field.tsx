import { useState, type ReactNode } from 'react';
import { setParams, useRoute, type Params } from '../shared/route';

/** A URL holds about this many; longer lists go through the API. */
export const MAX_ROWS = 100;

/** The rows of the list `name`, from parameters named as `name.0.year`. */
export function rowsIn(params: URLSearchParams, name: string): Record<string, string>[] {
  const rows: Record<string, string>[] = [];
  for (const [key, value] of params) {
    const [, index, part] = (key.startsWith(`${name}.`) && /^(\d+)\.(.+)$/.exec(key.slice(name.length + 1))) || [];
    if (part && Number(index) < MAX_ROWS) (rows[Number(index)] ??= {})[part] = value;
  }
  return Array.from(rows, (row?: Record<string, string>) => row ?? {});
}

/** The changes to the URL that make these the rows of that list. */
export function withRows(params: URLSearchParams, name: string, rows: readonly Params[]): Params {
  const cleared = [...params.keys()].filter((key) => key.startsWith(`${name}.`)).map((key) => [key, null] as const);
  const set = rows.flatMap((row, index) =>
    Object.entries(row).map(([part, value]) => [`${name}.${index}.${part}`, value] as const),
  );
  return Object.fromEntries([...cleared, ...set]);
}

interface RowsFieldProps {
  name: string;
  /** What one row is, as "Committed project". */
  noun: string;
  /** The fields of the row whose names start so. */
  children: (prefix: string) => ReactNode;
}

export function RowsField({ name, noun, children }: RowsFieldProps) {
  const { params } = useRoute();
  const rows = rowsIn(params, name);
  // A row that is still empty is in no parameter.
  const [added, setAdded] = useState(0);
  const length = Math.max(rows.length, added);
  function remove(index: number) {
    setParams(withRows(params, name, rows.toSpliced(index, 1)), true);
    setAdded(length - 1);
  }
  return (
    <div className="stack">
      {Array.from({ length }, (_, index) => (
        <div key={index} className="row" role="group" aria-label={`${noun} ${index + 1}`}>
          <div className="bar">
            <strong>
              {noun} {index + 1}
            </strong>
            <button
              type="button"
              aria-label={`Remove ${noun.toLowerCase()} ${index + 1}`}
              onClick={() => remove(index)}
            >
              Remove
            </button>
          </div>
          <div className="fields">{children(`${name}.${index}.`)}</div>
        </div>
      ))}
      <div>
        <button type="button" disabled={length >= MAX_ROWS} onClick={() => setAdded(length + 1)}>
          Add a {noun.toLowerCase()}
        </button>
      </div>
    </div>
  );
}
