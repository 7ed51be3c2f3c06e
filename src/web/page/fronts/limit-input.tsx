import { useState } from 'react';
import { numberParam } from '../shared/route';

/** The end of service life that the paper takes from Lounis et al. (2006). */
const DEFAULT_CAP = 0.3;

/** Without the noise that scaling by 100 leaves. */
const tidy = (value: number): number => Number(value.toPrecision(12));

interface LimitInputProps {
  label: string;
  value: number;
  min?: number;
  max?: number;
  onChange: (value: number) => void;
}

/** Applies each valid number as it is typed, and leaves half-typed text alone. */
export function LimitInput({ label, value, onChange, ...bounds }: LimitInputProps) {
  const [draft, setDraft] = useState<{ text: string; value: number }>();
  return (
    <label className="field">
      {label}
      <input
        type="number"
        step="any"
        required
        {...bounds}
        value={draft?.value === value ? draft.text : value}
        onBlur={() => setDraft(undefined)}
        onChange={({ target }) => {
          setDraft({ text: target.value, value: target.validity.valid ? target.valueAsNumber : value });
          if (target.validity.valid) onChange(target.valueAsNumber);
        }}
      />
    </label>
  );
}

export const capOf = (params: URLSearchParams): number =>
  Math.min(1, Math.max(0, numberParam(params, 'cap') ?? DEFAULT_CAP));

export const CapInput = ({ cap, onChange }: { cap: number; onChange: (cap: number) => void }) => (
  <LimitInput
    label="Spalling cap (%)"
    value={tidy(cap * 100)}
    min={0}
    max={100}
    onChange={(percent) => onChange(tidy(percent / 100))}
  />
);
