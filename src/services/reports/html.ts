import { money, NONE, whole } from '../../core/plumbing/number-words';
import type { Cell } from '../exports/tables/table';
import { chartMarkup } from './chart';
import type { Column, Format, Report, Section, Table } from './document';
import { markup, type Markup } from './markup';

const ROWS_IN_A_CHUNK = 500;
/** A table of up to this many rows is kept on one printed page. */
const SHORT_TABLE_ROWS = 24;

const STYLE = markup`
:root { color: #1b2733; font: 10.5pt/1.4 -apple-system, 'Segoe UI', 'Liberation Sans', Helvetica, Arial, sans-serif; print-color-adjust: exact; }
body { max-width: 190mm; margin: 12mm auto; padding: 0 12px; overflow-wrap: break-word; }
header { border-bottom: 2px solid #14213d; }
h1 { margin: 0; font-size: 19pt; line-height: 1.2; }
h2 { margin: 16pt 0 3pt; font-size: 13pt; break-after: avoid; }
p, ul { margin: 0 0 6pt; }
ul { padding-left: 15pt; }
li { margin-bottom: 3pt; }
header p, .note { color: #4a5662; }
.note { font-size: 9.5pt; break-after: avoid; }
.remarks { font-size: 9.5pt; }
figure { margin: 4pt 0 6pt; break-inside: avoid; }
.legend { display: flex; flex-wrap: wrap; gap: 0 12pt; padding: 0; font-size: 9pt; list-style: none; }
.legend svg { margin-right: 3pt; vertical-align: -1pt; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; line-height: 1.3; font-variant-numeric: tabular-nums; }
tr, .short { break-inside: avoid; }
th, td { padding: 2.5pt 4pt; border-bottom: 0.5pt solid #ccd3da; text-align: left; vertical-align: top; }
thead th { border-bottom: 1pt solid #1b2733; vertical-align: bottom; }
.total td { border-top: 1pt solid #1b2733; border-bottom: 0; font-weight: 600; }
.total { break-before: avoid; }
.number { text-align: right; }
td.number, td.label { white-space: nowrap; }
td.sentence { width: 38%; }
td.sentence:has(small) { width: 70%; }
td.breaks { min-width: 30mm; overflow-wrap: anywhere; }
.number + :not(.number) { padding-left: 8pt; }
small { display: inline-block; color: #4a5662; font-size: 7pt; overflow-wrap: anywhere; }
.signatures { display: flex; gap: 20pt; padding-top: 40pt; break-inside: avoid; break-before: avoid; font-size: 9pt; }
.signatures div { flex: 1; border-top: 0.75pt solid #1b2733; }
@media print { body { max-width: none; margin: 0; padding: 0; } }
`;

function cellText(cell: Cell, format: Format, currency?: string): string {
  if (typeof cell !== 'number') return String(cell);
  const cents = (price: number): string => (price < 1000 ? price.toFixed(2) : whole(price));
  const writers: Partial<Record<Format, (value: number) => string>> = {
    whole,
    share: (share) => `${(100 * share).toFixed(1)}\u00a0%`,
    money: (amount) => money(amount, currency),
    price: (price) => money(price, currency, cents),
  };
  return (writers[format] ?? String)(cell);
}

function classOf({ format }: Column, cell?: Cell): string {
  // A very long word may break anywhere, so that it cannot push a table off the page.
  const breaks = /\S{24}/.test(String(cell)) ? ' breaks' : '';
  return format === 'text' || format === 'sentence' || format === 'label' ? format + breaks : 'number';
}

async function* tableHtml(
  table: Table,
  { title, printsEvery = 1 }: Section,
  currency?: string,
): AsyncGenerator<string> {
  const { columns, rows, rowCount, total } = table;
  const shown = [...columns.entries()].filter(([, { format }]) => format !== 'code');
  const cellsOf = (row: readonly Cell[], blank: string): Markup[] =>
    shown.map(([index, column]) => {
      const [cell, code] = [row[index], columns[index + 1]?.format === 'code' && row[index + 1]];
      const text = cell === null ? blank : cellText(cell, column.format, currency);
      return markup`<td class="${classOf(column, cell)}">${text}${!!code && code !== cell && markup` <small>${String(code)}</small>`}</td>`;
    });
  const heads = shown.map(([, column]) => markup`<th scope="col" class="${classOf(column)}">${column.title}</th>`);
  const isShort = rowCount / printsEvery <= SHORT_TABLE_ROWS && columns.every(({ format }) => format !== 'sentence');
  let lines = [
    markup`<table aria-label="${title}" class="${isShort && 'short'}"><thead><tr>${heads}</tr></thead><tbody>\n`,
  ];
  let index = 0;
  for await (const row of rows) {
    if (index++ % printsEvery === 0 || index === rowCount) lines.push(markup`<tr>${cellsOf(row, NONE)}</tr>\n`);
    if (lines.length < ROWS_IN_A_CHUNK) continue;
    yield markup`${lines}`.html;
    lines = [];
  }
  // In a tfoot, the total would be printed on every page, as if it were that page's.
  yield markup`${lines}${total && markup`<tr class="total">${cellsOf(total, '')}</tr>`}</tbody></table>\n`.html;
}

async function* sectionsHtml(sections: readonly Section[], currency?: string): AsyncGenerator<string> {
  for (const section of sections.filter(({ isForWorkbook }) => !isForWorkbook)) {
    const { title, note, chart, table } = section;
    yield markup`<h2>${title}</h2><p class="note">${note}</p>${chart && chartMarkup(chart, title)}\n`.html;
    if (table?.rowCount) yield* tableHtml(table, section, currency);
  }
}

const remarks = (title: string, items: readonly string[]): Markup | false =>
  items.length > 0 &&
  markup`<h2>${title}</h2><ul class="remarks">${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;

/** One file that loads nothing and runs nothing. */
export async function* reportHtml(report: Report): AsyncGenerator<string> {
  const { id, kind, title, origin, currency } = report;
  yield markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}@page { margin: 15mm 14mm; @bottom-right { content: 'deckwise result ${id} · page ' counter(page) ' of ' counter(pages); font: 8pt sans-serif; } }</style>
</head><body>
<header><p>${kind}</p><h1>${title}</h1><p>${origin}</p></header>
<main><h2>Summary</h2>${report.summary.map((text) => markup`<p>${text}</p>`)}
${remarks('Before you rely on it', report.warnings)}`.html;
  yield* sectionsHtml(report.sections, currency);
  yield '<div class="signatures"><div>Prepared by</div><div>Approved by</div><div>Date</div></div>\n';
  const settings = report.settings.map(
    ({ name, value }) => markup`<tr><th scope="row">${name}</th><td>${value}</td></tr>`,
  );
  yield markup`<h2>What was asked</h2><table aria-label="What was asked" class="short">${settings}</table>
${remarks('What is assumed, not known', report.assumptions)}`.html;
  yield* sectionsHtml(report.appendix, currency);
  yield '</main></body></html>\n';
}
