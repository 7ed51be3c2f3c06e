import { useState } from 'react';
import { tidy } from '../shared/format';
import { riskWords } from '../shared/risk';
import { numberParam } from '../shared/route';
import type { Scale } from '../shared/scale';

/** The end of service life that the paper takes from Lounis et al. (2006). */
const DEFAULT_CAP = 0.3;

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

interface CapInputProps {
  cap: number;
  scales: readonly Scale[];
  onChange: (cap: number) => void;
}

export const CapInput = ({ cap, scales, onChange }: CapInputProps) => (
  <LimitInput
    label={`${scales.length ? riskWords(...scales).cap : 'Cap'} (%)`}
    value={tidy(cap * 100)}
    min={0}
    max={100}
    onChange={(percent) => onChange(tidy(percent / 100))}
  />
);
