import { useId, useState } from 'react';
import { readPercent } from '../forms/readers';
import { tidy } from '../shared/format';
import { riskWords } from '../shared/risk';
import { numberParam } from '../shared/route';
import { isRated, type Scale } from '../shared/scale';
import { messageOf } from '../shared/server';

/** The end of service life that the paper takes from Lounis et al. (2006). */
const USUAL_CAP = 0.3;
/** As the server recommends on ratings. */
const USUAL_POOR_CAP = 0.1;

interface LimitInputProps {
  label: string;
  value?: number;
  /** Throws where the text is no limit. */
  read: (text: string) => number | undefined;
  placeholder?: string;
  onChange: (value?: number) => void;
}

/** Applies each valid limit as it is typed, and leaves half-typed text alone. */
export function LimitInput({ label, value, read, placeholder, onChange }: LimitInputProps) {
  const id = useId();
  const [draft, setDraft] = useState<{ text: string; value?: number; fault?: string }>();
  const typing = draft?.value === value ? draft : undefined;
  function type(text: string) {
    try {
      const found = read(text);
      setDraft({ text, value: found });
      onChange(found);
    } catch (error) {
      setDraft({ text, value, fault: text.trim() ? messageOf(error) : 'Give a figure.' });
    }
  }
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        placeholder={placeholder}
        autoComplete="off"
        aria-invalid={!!typing?.fault}
        aria-describedby={typing?.fault && `${id}-fault`}
        value={typing?.text ?? value?.toLocaleString('en', { maximumFractionDigits: 10 }) ?? ''}
        onBlur={() => setDraft(undefined)}
        onChange={({ target }) => type(target.value)}
      />
      {typing?.fault && (
        <strong id={`${id}-fault`} className="fault">
          {typing.fault}
        </strong>
      )}
    </div>
  );
}

export const capOf = (params: URLSearchParams, scales: readonly Scale[]): number =>
  Math.min(
    1,
    Math.max(0, numberParam(params, 'cap') ?? (scales.length && scales.every(isRated) ? USUAL_POOR_CAP : USUAL_CAP)),
  );

function readCapPercent(text: string): number {
  const percent = readPercent(text);
  if (percent < 0 || percent > 100) throw new Error('Give a figure from 0 to 100.');
  return percent;
}

interface CapInputProps {
  cap: number;
  scales: readonly Scale[];
  onChange: (cap: number) => void;
}

export const CapInput = ({ cap, scales, onChange }: CapInputProps) => (
  <LimitInput
    label={`${scales.length ? riskWords(...scales).cap : 'Cap'} (%)`}
    value={tidy(cap * 100)}
    read={readCapPercent}
    onChange={(percent = 0) => onChange(tidy(percent / 100))}
  />
);
