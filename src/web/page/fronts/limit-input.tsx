import { useState } from 'react';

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
