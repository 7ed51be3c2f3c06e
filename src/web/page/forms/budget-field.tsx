import { useState, type ReactNode } from 'react';
import { isDollars, money, withUnit } from '../shared/format';
import { setParams, useRoute } from '../shared/route';
import { Field, Labelled, type FieldProps } from './field';
import { controlData } from './form';
import { readMoney, READERS, splitAmounts, tried } from './readers';

const MOST_YEARS = 150;

interface BudgetFieldProps extends Pick<FieldProps, 'name' | 'required' | 'typical'> {
  currency?: string | null;
  startYear: number;
  horizonYears: number;
  hint?: ReactNode;
}

/** One amount for every year, or one for each. Either way it is one URL parameter, with semicolons between the years. */
export function BudgetField({ name, required, typical, currency, startYear, horizonYears, hint }: BudgetFieldProps) {
  const text = useRoute().params.get(name) ?? '';
  const [isByYear, setByYear] = useState(text.includes(';'));
  const label = (title: string) => withUnit(title, isDollars(currency) ? '$' : currency);
  const amounts = tried(READERS.amounts, text);

  if (!isByYear) {
    const read = amounts?.length
      ? `Read as ${amounts.map((amount) => money(amount, currency)).join(', then ')} a year.`
      : hint;
    const split = () => {
      setParams({ [name]: splitAmounts(text).join('; ') }, true);
      setByYear(true);
    };
    return (
      <div className="wider">
        <Field {...{ name, required, typical }} label={label('Budget a year')} reads="amounts" hint={read} />
        <button type="button" className="link" onClick={split}>
          Give each year its own budget
        </button>
      </div>
    );
  }

  const typed = text.split(';').map((part) => part.trimStart());
  const years = Array.from({ length: Math.min(MOST_YEARS, Math.max(1, horizonYears)) }, (_, year) => typed[year] ?? '');
  const inForce = (year: number) => years.slice(0, year + 1).findLast((each) => each.trim()) ?? '';
  const lastGiven = years.findLastIndex((each) => each.trim());
  const set = (year: number, value: string) =>
    setParams(
      {
        [name]: years
          .with(year, value.replaceAll(';', ''))
          .join('; ')
          .replace(/(; )+$/, ''),
      },
      true,
    );
  function join() {
    setParams({ [name]: years[0] }, true);
    setByYear(false);
  }
  return (
    <div className="whole-row stack">
      <div className="fields narrow">
        {years.map((own, year) => (
          <Labelled
            key={year}
            name={`${name}.${year}`}
            label={label(`Budget for ${startYear + year}`)}
            required={!year && (required || lastGiven >= 0)}
          >
            {(control) => (
              <input
                {...control}
                // A blank year has the budget of the year before, whose own field shows any fault in it.
                {...controlData(
                  'money',
                  year <= lastGiven && (own.trim() || tried(readMoney, inForce(year)) !== undefined)
                    ? inForce(year)
                    : '',
                )}
                value={own}
                placeholder={inForce(year)}
                autoComplete="off"
                onChange={({ target }) => set(year, target.value)}
              />
            )}
          </Labelled>
        ))}
      </div>
      <small>
        A year left blank has the budget of the year before.{' '}
        <button type="button" className="link" onClick={join}>
          Use one budget for every year
        </button>
      </small>
    </div>
  );
}
