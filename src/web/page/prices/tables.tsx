import { useId } from 'react';
import { isDollars, unique, withUnit } from '../shared/format';
import { isRated, statesOf, type Scale } from '../shared/scale';
import { AREA_UNITS } from '../shared/units';
import { Cell, listOf, listText, NumberCell } from './cells';
import { NEW_ROW, residualEntries, type Costs, type Draft, type Entry, type Row } from './draft';

const MOST_TREATMENTS = 12;
const KINDS = { MINOR_MAINTENANCE: 'Minor', MAJOR_MAINTENANCE: 'Major', REPLACEMENT: 'New deck' };

interface TableProps {
  costs: Costs;
  draft: Draft;
  onChange: (changes: Partial<Draft>) => void;
}

const titleOf = ({ name }: Row, index: number): string => name.trim() || `Treatment ${index + 1}`;

const editing =
  ({ draft, onChange }: TableProps, index: number) =>
  (changes: Partial<Row>) =>
    onChange({ rows: draft.rows.with(index, { ...draft.rows[index], ...changes }) });

interface PriceCellsProps {
  name: string;
  label: string;
  scale: Scale;
  entries: readonly Entry[];
  onChange: (entries: Entry[]) => void;
}

function PriceCells({ name, label, scale, entries, onChange }: PriceCellsProps) {
  const states = statesOf(scale);
  const isOne = entries.length === 1;
  return entries.map((entry, state) => (
    <td key={state} colSpan={isOne ? states.length : undefined} className={isOne ? 'one' : undefined}>
      <NumberCell
        name={`${name}.${state}`}
        label={isOne ? label : `${label}, ${states[state].inline}`}
        entry={entry}
        onChange={(changed) => onChange(entries.with(state, changed))}
      />
      {isOne && <small> in any condition</small>}
    </td>
  ));
}

export function PricesTable(props: TableProps) {
  const { costs, draft, onChange } = props;
  const { scale, hasOwnTreatments } = costs;
  const currency = isDollars(draft.currency) ? '$' : draft.currency;
  const worth = 'Worth left at the end';
  return (
    <>
      <div className="scrolls" role="group" aria-label="Prices" tabIndex={0}>
        <table className="editor">
          <thead>
            <tr>
              <th rowSpan={2} scope="col">
                Treatment
              </th>
              <th colSpan={scale.states.length} scope="colgroup" className="over">
                {withUnit(`Price per ${AREA_UNITS[draft.per].symbol} of deck`, currency)}, by its{' '}
                {isRated(scale) ? 'rating' : 'state'}
              </th>
              <th rowSpan={2} scope="col">
                Price varies
              </th>
              {hasOwnTreatments && (
                <>
                  <th rowSpan={2} scope="col" className="numeric">
                    {withUnit('Fixed cost of a project', currency)}
                  </th>
                  <td rowSpan={2} />
                </>
              )}
            </tr>
            <tr>
              {scale.states.map((state) => (
                <th key={state} scope="col" className="numeric">
                  {state}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {draft.rows.map((row, index) => {
              const [edit, title, at] = [editing(props, index), titleOf(row, index), `treatments.${index}`];
              const { unitCosts } = row;
              return (
                <tr key={index}>
                  <td className="name">
                    {hasOwnTreatments ? (
                      <Cell
                        name={`${at}.name`}
                        label={`Name of treatment ${index + 1}`}
                        text={row.name}
                        onChange={(name) => edit({ name })}
                      />
                    ) : (
                      title
                    )}
                  </td>
                  <PriceCells
                    name={`${at}.unitCosts`}
                    label={`${title}: price`}
                    scale={scale}
                    entries={unitCosts}
                    onChange={(unitCosts) => edit({ unitCosts })}
                  />
                  <td>
                    <input
                      type="checkbox"
                      aria-label={`${title}: the price varies with the condition`}
                      checked={unitCosts.length > 1}
                      onChange={({ target }) =>
                        edit(
                          target.checked
                            ? {
                                unitCosts: (row.earlierCosts ?? scale.states.map(() => unitCosts[0])).with(
                                  0,
                                  unitCosts[0],
                                ),
                              }
                            : { unitCosts: unitCosts.slice(0, 1), earlierCosts: unitCosts },
                        )
                      }
                    />
                  </td>
                  {hasOwnTreatments && (
                    <>
                      <td className="amount">
                        <NumberCell
                          name={`${at}.fixedCost`}
                          label={`${title}: fixed cost`}
                          placeholder="0"
                          entry={row.fixedCost}
                          onChange={(fixedCost) => edit({ fixedCost })}
                        />
                      </td>
                      <td>
                        <button
                          type="button"
                          aria-label={`Remove ${title}`}
                          disabled={draft.rows.length === 1}
                          onClick={() => onChange({ rows: draft.rows.toSpliced(index, 1) })}
                        >
                          Remove
                        </button>
                      </td>
                    </>
                  )}
                </tr>
              );
            })}
            {draft.residualValues.length > 0 && (
              <tr>
                <th scope="row">{worth}</th>
                <PriceCells
                  name="residualValues"
                  label={worth}
                  scale={scale}
                  entries={draft.residualValues}
                  onChange={(residualValues) => onChange({ residualValues })}
                />
                <td colSpan={3} />
              </tr>
            )}
          </tbody>
        </table>
      </div>
      {hasOwnTreatments && (
        <div className="bar heading">
          <button
            type="button"
            disabled={draft.rows.length >= MOST_TREATMENTS}
            onClick={() => onChange({ rows: [...draft.rows, NEW_ROW] })}
          >
            Add a treatment
          </button>
          <label className="muted">
            <input
              type="checkbox"
              checked={!draft.residualValues.length}
              onChange={({ target }) =>
                onChange({ residualValues: target.checked ? [] : residualEntries(costs, draft.per) })
              }
            />{' '}
            Work out the worth left from the prices. It counts in one bridge’s plan, not in a programme.
          </label>
        </div>
      )}
    </>
  );
}

/** A treatment can be kept from worse decks, but not from better ones, so only these ranges can be stored. */
const rangesOf = (scale: Scale): string[] => [
  'any',
  ...scale.states.slice(1, -1).map((state) => (isRated(scale) ? `ratings ${state} to 9` : `${state} or better`)),
  isRated(scale) ? 'rating 9' : scale.states[0],
];

const effectsOf = ({ states }: Scale): string[] => [
  'none',
  'raises by 1',
  'raises by 2',
  ...states.slice(1, -1).map((state) => `raises to ${state}`),
  'as new',
];

export function RulesTable(props: TableProps) {
  const { costs, draft } = props;
  const id = useId();
  const has = (key: 'closureDays' | 'carbonKgPerM2') => costs.treatments.some((treatment) => treatment[key] !== null);
  const numbers = (
    [
      ['lastsYears', 'For (years)', ''],
      ['waitYears', 'Wait after it (years)', '1'],
      ['maxTimes', 'Most times', 'Any'],
      ['closureDays', 'Days closed', ''],
      ['carbonKgPerM2', `Carbon (kg CO₂e per ${AREA_UNITS[draft.per].symbol})`, ''],
    ] as const
  ).filter(([key]) => (key !== 'closureDays' && key !== 'carbonKgPerM2') || has(key));
  return (
    <>
      <div className="scrolls" role="group" aria-label="Rules" tabIndex={0}>
        <table className="editor">
          <thead>
            <tr>
              {[
                'Treatment',
                'Kind',
                'Good for',
                'With a chance of (%)',
                'Effect',
                'Slows wear by (%)',
                ...numbers.map(([, title]) => title),
              ].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {draft.rows.map((row, index) => {
              const edit = editing(props, index);
              const cell = (key: keyof Row, label: string) => ({
                name: `treatments.${index}.${key}`,
                label: `${titleOf(row, index)}: ${label.toLowerCase()}`,
              });
              return (
                <tr key={index}>
                  <th scope="row">{titleOf(row, index)}</th>
                  <td>
                    <select
                      aria-label={cell('kind', 'kind').label}
                      value={row.kind}
                      onChange={({ target }) =>
                        edit({
                          kind: target.value as Row['kind'],
                          ...(target.value === 'REPLACEMENT' && row.improves === 'none' && { improves: 'as new' }),
                        })
                      }
                    >
                      {Object.entries(KINDS).map(([kind, title]) => (
                        <option key={kind} value={kind}>
                          {title}
                        </option>
                      ))}
                    </select>
                  </td>
                  <td>
                    <select
                      aria-label={cell('goodFor', 'good for').label}
                      value={row.goodFor}
                      onChange={({ target }) => edit({ goodFor: target.value })}
                    >
                      {unique([...rangesOf(costs.scale), row.goodFor]).map((range) => (
                        <option key={range}>{range}</option>
                      ))}
                    </select>
                  </td>
                  <td>
                    <NumberCell
                      {...cell('goodForShare', 'chance that it suits')}
                      placeholder={row.goodFor === 'any' ? '' : '80'}
                      entry={row.goodForShare}
                      onChange={(goodForShare) => edit({ goodForShare })}
                    />
                  </td>
                  <td className="phrase">
                    <Cell
                      {...cell('improves', 'effect')}
                      list={id}
                      text={row.improves}
                      onChange={(improves) => edit({ improves })}
                    />
                  </td>
                  <td>
                    <Cell
                      {...cell('slowsWearBy', 'slows wear by')}
                      numeric
                      text={listText(row.slowsWearBy)}
                      onChange={(text) => edit({ slowsWearBy: listOf(text, row.slowsWearBy) })}
                    />
                  </td>
                  {numbers.map(([key, title, placeholder]) => (
                    <td key={key}>
                      <NumberCell
                        {...cell(key, title)}
                        placeholder={placeholder}
                        entry={row[key]}
                        onChange={(entry) => edit({ [key]: entry })}
                      />
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <datalist id={id}>
        {effectsOf(costs.scale).map((phrase) => (
          <option key={phrase} value={phrase} />
        ))}
      </datalist>
      <small>
        A treatment is allowed only while the deck has that chance of being in the condition that it is good for. It is
        never kept from a better deck, except by its price. The wait holds back all further work. An effect is written
        as “raises by 2, to at most {costs.scale.states[Math.min(2, costs.scale.states.length - 2)]}”, “as new” or
        “none”.
      </small>
    </>
  );
}
