import { useId } from 'react';
import { useFault } from '../forms/form';
import type { Entry } from './draft';

interface CellProps {
  name: string;
  label: string;
  text: string;
  onChange: (text: string) => void;
  numeric?: boolean;
  list?: string;
  placeholder?: string;
}

/** An input in a table, with its fault under it. */
export function Cell({ name, label, text, onChange, numeric, ...rest }: CellProps) {
  const id = useId();
  const fault = useFault(name);
  return (
    <>
      <input
        {...rest}
        name={name}
        className={numeric ? 'numeric' : undefined}
        value={text}
        autoComplete="off"
        aria-label={label}
        aria-invalid={fault ? true : undefined}
        aria-describedby={fault && id}
        onChange={({ target }) => onChange(target.value)}
      />
      {fault && (
        <strong id={id} className="fault">
          {fault}
        </strong>
      )}
    </>
  );
}

export const NumberCell = ({
  entry,
  onChange,
  ...cell
}: Omit<CellProps, 'text' | 'onChange'> & { entry: Entry; onChange: (entry: Entry) => void }) => (
  <Cell {...cell} numeric text={entry.text} onChange={(text) => onChange({ text })} />
);

/** Several figures in one input, with semicolons between. Those that are left as they were keep their exact values. */
export const listText = (entries: readonly Entry[]): string => entries.map(({ text }) => text).join(';');
export const listOf = (typed: string, before: readonly Entry[]): Entry[] =>
  typed.split(';').map((text, index) => (text === before[index]?.text ? before[index] : { text }));
