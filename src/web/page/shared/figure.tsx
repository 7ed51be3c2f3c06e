import * as Plot from '@observablehq/plot';
import * as d3 from 'd3';
import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { save, saveCsv, type Row } from './download';
import { FONT, type LegendEntry, type Shape } from './palette';
import { versionsText, type Source } from './provenance';
import { svgFile } from './svg-file';

export type Chart = ReturnType<typeof Plot.plot>;

const SYMBOLS: Record<Shape, d3.SymbolType> = {
  circle: d3.symbolCircle,
  square: d3.symbolSquare,
  triangle: d3.symbolTriangle,
  diamond: d3.symbolDiamond,
  cross: d3.symbolCross,
  wye: d3.symbolWye,
  star: d3.symbolStar,
};

export function Swatch({ color, dash, shape, hollow }: Omit<LegendEntry, 'label'>) {
  return (
    <svg className="swatch" width="30" height="14" aria-hidden="true">
      {dash && <path d="M0 7H30" stroke={color} strokeWidth="2" strokeDasharray={dash} />}
      {shape && (
        <path
          d={d3.symbol(SYMBOLS[shape], dash ? 34 : 60)() ?? ''}
          transform={`translate(${dash ? 25 : 22},7)`}
          fill={hollow ? '#fff' : color}
          stroke={color}
          strokeWidth={hollow ? 1.5 : 0}
        />
      )}
      {!dash && !shape && <rect x="15" y="1" width="14" height="12" rx="2" fill={color} stroke="#0003" />}
    </svg>
  );
}

interface FigureProps {
  title: string;
  note?: string;
  plot: (width: number) => Plot.PlotOptions;
  legend?: readonly LegendEntry[];
  /** What the chart shows, for its CSV. */
  rows: () => Row[];
  sources: readonly Source[];
  /** Below this, the chart scrolls. */
  minWidth?: number;
  /** Controls laid over the chart. They are not exported. */
  overlay?: (chart: Chart) => ReactNode;
}

function draw(options: Plot.PlotOptions, width: number, title: string): Chart {
  const style = { fontFamily: FONT, fontSize: '12px', overflow: 'visible' };
  const frame = { height: 240, marginLeft: 52, marginTop: 26, marginBottom: 38, marginRight: 16 };
  const chart = Plot.plot({ ...frame, width, style, ariaLabel: title, ...options });
  chart.setAttribute('role', 'img');
  // Plot labels its groups, which ARIA forbids on elements that have no role.
  for (const group of chart.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  return chart;
}

/** A chart that fits its box, with a legend and downloads of exactly what it shows. */
export function Figure({ title, note, plot, legend = [], rows, sources, minWidth = 260, overlay }: FigureProps) {
  const box = useRef<HTMLElement>(null);
  const host = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setRoom(Math.floor(contentRect.width)));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  const width = Math.max(room, minWidth);
  const chart = useMemo(() => draw(plot(width), width, title), [plot, width, title]);
  useLayoutEffect(() => host.current!.replaceChildren(chart), [chart]);

  function saveSvg() {
    const items = [...box.current!.querySelectorAll('.legend li')];
    save(title, 'svg', 'image/svg+xml', svgFile({ title, note, chart, legend: items, sources }));
  }
  function saveRows() {
    const dataVersions = versionsText(sources);
    saveCsv(
      title,
      rows().map((row) => ({ ...row, dataVersions: row.dataVersions ?? dataVersions })),
    );
  }

  return (
    <figure ref={box} aria-label={title}>
      <figcaption className="bar">
        <div>
          <strong>{title}</strong> {note && <span className="muted">{note}</span>}
        </div>
        <div className="tools">
          <button onClick={saveSvg} aria-label={`${title} as SVG`}>
            SVG
          </button>
          <button onClick={saveRows} aria-label={`${title} as CSV`}>
            CSV
          </button>
        </div>
      </figcaption>
      <div className={room < width ? 'scrolls' : undefined}>
        <div className="chart" style={{ width }}>
          <div ref={host} />
          {overlay?.(chart)}
        </div>
      </div>
      {legend.length > 0 && (
        <ul className="legend">
          {legend.map((entry, index) => (
            <li key={index}>
              <Swatch {...entry} />
              {entry.label}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}

/** Pixels from values and back, on one axis of a drawn chart. */
export function axisOf(chart: Chart, name: 'x' | 'y') {
  const { domain, range } = chart.scale(name)!;
  return d3.scaleLinear(domain as number[], range as number[]).clamp(true);
}

/** The left margin that an axis needs for these labels. */
export function marginFor(labels: readonly string[], least: number): number {
  const ruler = document.createElement('canvas').getContext('2d')!;
  ruler.font = `12px ${FONT}`;
  return Math.max(least, ...labels.map((label) => Math.ceil(ruler.measureText(label).width) + 12));
}

/** An axis of whole years. */
export const yearAxis = (label: string | null = null): Plot.ScaleOptions => ({
  label,
  labelAnchor: 'center',
  labelArrow: 'none',
  tickFormat: (year: number) => (Number.isInteger(year) ? String(year) : ''),
});

export const valueAxis = (label: string, options: Plot.ScaleOptions = {}): Plot.ScaleOptions => ({
  label,
  labelArrow: 'none',
  grid: true,
  nice: true,
  ...options,
});
