import * as Plot from '@observablehq/plot';
import { useState, type KeyboardEvent } from 'react';
import { actionOf, legendOf, NOTHING } from '../shared/actions';
import { axisOf, Figure, yearAxis, type Chart } from '../shared/figure';
import { INK } from '../shared/palette';
import type { Choice } from './front';
import type { Plan } from './plan';

const YEAR_PX = 12;
const MARGIN_PX = 16;
const TOP_PX = 14;
const CELL_PX = 28;

interface ActionStripProps {
  name: string;
  choice: Choice;
  violations: Plan['violations'];
  onEdit: (schedule: string) => void;
}

/** A schedule year by year. A click steps a year through the actions, backwards with shift, and a letter sets it. */
export function ActionStrip({ name, choice: { front, schedule }, violations, onEdit }: ActionStripProps) {
  const [focused, setFocused] = useState(0);
  const { startYear } = front.problem;
  const { actions } = front;
  const letters = actions.map(({ letter }) => letter);
  const years = [...schedule].map((letter, index) => ({
    ...actionOf(actions, letter),
    year: startYear + index,
    broken: violations.some((violation) => violation.year === index),
  }));
  const set = (index: number, letter: string) => onEdit(schedule.slice(0, index) + letter + schedule.slice(index + 1));

  function press(event: KeyboardEvent<HTMLElement>, index: number) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: years.length - 1 }[event.key];
    if (to !== undefined) event.currentTarget.parentElement!.querySelectorAll('button')[to]?.focus();
    else if (letters.includes(event.key.toUpperCase())) set(index, event.key.toUpperCase());
    else return;
    event.preventDefault();
  }

  const plot = (): Plot.PlotOptions => ({
    height: TOP_PX + CELL_PX + 22,
    marginTop: TOP_PX,
    marginBottom: 22,
    marginLeft: MARGIN_PX,
    marginRight: MARGIN_PX,
    x: { ...yearAxis(), domain: [startYear - 0.5, startYear + years.length - 0.5] },
    color: { type: 'identity' },
    marks: [
      Plot.rect(years, {
        x1: (d: Year) => d.year - 0.5,
        x2: (d: Year) => d.year + 0.5,
        fill: 'color',
        inset: 0.5,
        r: 2,
      }),
      Plot.text(years, {
        x: 'year',
        text: (d: Year) => (d.letter === NOTHING.letter ? '·' : d.letter),
        fill: 'text',
        fontWeight: 600,
      }),
      Plot.text(years, { filter: 'broken', x: 'year', text: () => '▼', frameAnchor: 'top', dy: -13, fill: INK }),
    ],
  });
  type Year = (typeof years)[number];

  function overlay(chart: Chart) {
    const [left, right] = axisOf(chart, 'x').range();
    return (
      <div
        className="years"
        role="toolbar"
        aria-label={`Edit ${name}`}
        style={{ left, width: right - left, top: TOP_PX, height: CELL_PX }}
      >
        {years.map(({ year, letter, label, broken }, index) => (
          <button
            key={year}
            title={`${year}: ${label}${broken ? ', breaks a constraint' : ''}`}
            tabIndex={index === Math.min(focused, years.length - 1) ? 0 : -1}
            onFocus={() => setFocused(index)}
            onKeyDown={(event) => press(event, index)}
            onClick={({ shiftKey }) =>
              set(index, letters.at((letters.indexOf(letter) + (shiftKey ? -1 : 1)) % letters.length)!)
            }
          />
        ))}
      </div>
    );
  }

  return (
    <Figure
      title={`${name}: work by year`}
      note={front.name}
      legend={legendOf(actions)}
      minWidth={years.length * YEAR_PX + 2 * MARGIN_PX}
      sources={[front]}
      rows={() =>
        years.map(({ year, label, broken }) => ({ run: front.name, year, action: label, breaksConstraint: broken }))
      }
      {...{ plot, overlay }}
    />
  );
}
