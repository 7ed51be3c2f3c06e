import { failedPart, isRated } from '../../core/model/scale';
import { count, money, withUnit } from '../../core/plumbing/number-words';
import { capital, inPlainWords, words } from '../../core/plumbing/plain-words';
import { unitOf, type UnitSystem } from '../../core/plumbing/units';
import type { Db } from '../../database/client';
import { paced } from '../exports/table-download';
import { TABLES } from '../exports/tables';
import type { Cell, TableRow } from '../exports/tables/table';
import type { Job } from '../jobs/jobs';
import { basisOf, originOf, usualUnits } from './basis';
import { conditionSection, INK } from './condition';
import { sum, tableOf, type Columns, type Report, type Section } from './document';
import { byTreatment, loadProgramme, programmeBrief, type Programme } from './programme-brief';
import { networkTitle } from './titles';

function conditionOf({ request: { settings, deckArea }, result, years, scale }: Programme): Section {
  const idle = result.policies?.find(({ policy }) => policy === 'NO_WORK')?.years.slice(0, years.length);
  const shares = (course: readonly { areas: readonly number[] }[]): number[][] =>
    [result.initialAreas, ...course.map(({ areas }) => areas)].map((areas) => areas.map((area) => area / deckArea));
  return conditionSection({
    scale,
    startYear: settings.startYear,
    states: shares(years),
    withNoWork: idle && shares(idle).map((state) => failedPart(scale, state)),
    measure: 'Share of the deck area',
    note: 'What is expected of the decks under the programme.',
  });
}

function fundingOf({ request: { settings, deckArea, currency }, result, years, scale }: Programme): Section {
  const title = 'What other budgets would buy';
  const levels = result.fundingCurve;
  if (!levels) return { title, note: 'The funding curve was not asked for when this programme was made.' };
  const lastYear = settings.startYear + years.length - 1;
  const failed = capital(scale.failedWord);
  const [atEnd, onAverage] = [`${failed} at the end of ${lastYear}`, `${failed} on average`];
  const curve = (key: 'finalSpalledArea' | 'meanSpalledArea') =>
    levels.map((level) => [level.yearlyBudget, level[key] / deckArea] as const);
  const today = failedPart(scale, result.initialAreas) / deckArea;
  const budget = sum(years.map((year) => year.budget)) / years.length;
  return {
    title,
    note: `The funding curve: the best programme found for each steady budget, at ${settings.startYear} prices. Money that buys too little is left unspent.`,
    chart: {
      across: 'money',
      xLabel: withUnit('Budget a year', currency),
      yLabel: `${failed} share of the deck area`,
      bars: [],
      lines: [
        { label: atEnd, color: '#8f2430', points: curve('finalSpalledArea') },
        { label: onAverage, color: '#0072b2', dash: '7 4', points: curve('meanSpalledArea') },
        { label: 'At the start', color: INK, dash: '2 3', points: curve('meanSpalledArea').map(([x]) => [x, today]) },
      ],
      mark: {
        x: budget,
        label: `This programme${years.some((year) => year.budget !== years[0].budget) ? ', on average' : ''}: ${money(budget, currency)}`,
      },
    },
    table: tableOf<(typeof levels)[number]>(
      [
        ['Budget a year', 'money', ({ yearlyBudget }) => yearlyBudget],
        result.solverVersion > 1 && ['Spent a year', 'money', ({ meanSpending }) => meanSpending],
        [atEnd, 'share', ({ finalSpalledArea }) => finalSpalledArea / deckArea],
        [onAverage, 'share', ({ meanSpalledArea }) => meanSpalledArea / deckArea],
        isRated(scale) && [
          `Good at the end of ${lastYear}`,
          'share',
          ({ finalGoodArea }) => (finalGoodArea ?? 0) / deckArea,
        ],
      ],
      levels,
    ),
  };
}

function totalsOf({ request: { settings }, result, years, work }: Programme): Section[] {
  const { startYear, carryOver, inflationRate = 0 } = settings;
  const hasNeeds = result.solverVersion > 1;
  const projectsIn = (year: number): number => sum(work.map((group) => (group.year === year ? group.count : 0)));
  type Year = (typeof years)[number];
  const total = (of: (year: Year) => number | null): number => sum(years.map(of));
  const nominal = (year: Year): number => year.spending * Math.exp(inflationRate * year.year);
  const kinds = byTreatment(work);
  const projects = total(({ year }) => projectsIn(year));
  return [
    {
      title: 'Yearly totals',
      note: `At ${startYear} prices${inflationRate ? ', but for the last column' : ''}. ${carryOver ? `What is left in one year is carried into the next${inflationRate ? ', less what inflation takes of it' : ''}.` : ''}`,
      table: tableOf<Year>(
        [
          ['Year', 'label', ({ year }) => startYear + year],
          ['Projects', 'whole', ({ year }) => projectsIn(year)],
          ['Budget', 'money', ({ budget }) => budget],
          !!carryOver && ['Carried in', 'money', ({ carriedIn }) => carriedIn],
          ['Spending', 'money', ({ spending }) => spending],
          ['Left', 'money', ({ budget, spending, unspent }) => unspent ?? (budget ?? 0) - spending],
          hasNeeds && ['Unfunded needs', 'money', ({ unfundedCost }) => unfundedCost],
          !!inflationRate && ['Spending in that year’s money', 'money', nominal],
        ],
        years,
        {
          Projects: projects,
          Budget: total(({ budget }) => budget),
          Spending: total(({ spending }) => spending),
          Left: carryOver ? years[years.length - 1].unspent : total(({ budget, spending }) => (budget ?? 0) - spending),
          'Unfunded needs': total(({ unfundedCost }) => unfundedCost),
          'Spending in that year’s money': total(nominal),
        },
      ),
    },
    {
      title: 'Totals by treatment',
      note: kinds.length ? `At ${startYear} prices.` : 'No work is planned.',
      table: tableOf<(typeof kinds)[number]>(
        [
          ['Work', 'text', ({ treatment }) => treatment],
          ['Projects', 'whole', (kind) => kind.count],
          ['Cost', 'money', ({ cost }) => cost],
        ],
        kinds,
        { Projects: projects, Cost: sum(kinds.map(({ cost }) => cost)) },
      ),
    },
  ];
}

async function* only(chunks: AsyncIterable<TableRow[]>, keeps: (row: TableRow) => boolean): AsyncGenerator<TableRow[]> {
  for await (const rows of chunks) yield rows.filter(keeps);
}

/** There is at most one need for each deck, so they fit in memory. */
async function* byYear(chunks: AsyncIterable<TableRow[]>): AsyncGenerator<TableRow[]> {
  const needs: TableRow[] = [];
  for await (const rows of chunks) needs.push(...rows);
  yield needs.sort((a, b) => Number(a.year) - Number(b.year));
}

/** The lists are the rows of the network's tables, so a report and a dashboard cannot disagree. */
function listsOf(db: Db, { job, request, result, years, work, decks, scale }: Programme, units: UnitSystem): Section[] {
  const { startYear } = request.settings;
  const area = unitOf('area', units);
  const rowsOf = (name: string) => paced(TABLES[name].rows(db, { job: [String(job.id)] }, name));
  const why = ({ reason }: TableRow): Cell => (typeof reason === 'string' ? inPlainWords(reason, units) : null);
  const bridge: Columns<TableRow> = [
    ['Bridge', 'text', (row) => row.bridgeName ?? row.bridgeKey],
    ['Key', 'code', (row) => row.bridgeKey],
    isRated(scale) && ['Rating', 'label', (row) => row.rating],
    isRated(scale) && ['Rated in', 'label', (row) => row.ratingYear],
  ];
  const project: Columns<TableRow> = [
    ['Year', 'label', (row) => row.calendarYear],
    ...bridge,
    ['Work', 'text', (row) => row.treatment],
    ['Cost', 'money', (row) => row.cost],
    ['Reason', 'sentence', why],
  ];
  const deck: Columns<TableRow> = [
    ...bridge,
    [`Deck area (${area.symbol})`, 'whole', (row) => area.fromMetric(Number(row.deckArea))],
  ];
  const [projects, needs] = [
    sum(work.map((group) => group.count)),
    sum(years.map(({ unfundedCount }) => unfundedCount)),
  ];
  const isOld = result.solverVersion === 1;
  const sections: (Section | false)[] = [
    {
      title: 'Projects',
      note: projects
        ? `All ${count(projects, 'project')}, by year, with expected costs at ${startYear} prices.${isOld ? ' This programme was stored without reasons; make it again to have them.' : ''}`
        : 'No work is planned.',
      table: tableOf(
        project,
        { count: projects, chunks: rowsOf('network_projects') },
        { Cost: sum(work.map(({ cost }) => cost)) },
      ),
    },
    {
      title: 'Unfunded needs',
      note: isOld
        ? 'This programme was stored without its needs; make it again to have them.'
        : needs
          ? 'For each deck, the first work that it would get if money were no limit, and does not.'
          : 'No need is unfunded.',
      table: tableOf(
        project,
        { count: needs, chunks: byYear(rowsOf('network_needs')) },
        { Cost: sum(years.map(({ unfundedCost }) => unfundedCost)) },
      ),
    },
    decks.setAside > 0 && {
      title: 'Decks set aside',
      note: 'Their superstructure or substructure is poor, so work on the deck alone may be wasted.',
      table: tableOf([...deck, ['Reason', 'sentence', why]], {
        count: decks.setAside,
        chunks: only(rowsOf('network_decks'), ({ status }) => status === 'SET_ASIDE'),
      }),
    },
    {
      title: 'Every deck',
      note: 'Each deck’s work, or why it gets none.',
      isForWorkbook: true,
      table: tableOf(
        [
          ...deck,
          ['County', 'text', (row) => row.county],
          ['Owner', 'text', (row) => row.owner],
          ['Status', 'text', ({ status }) => (typeof status === 'string' ? words(status) : null)],
          ['Reason', 'sentence', why],
        ],
        { count: request.deckCount, chunks: rowsOf('network_decks') },
      ),
    },
  ];
  return sections.filter((section) => section !== false);
}

const leftOutOf = ({ request }: Programme, units: UnitSystem): Section => ({
  title: 'Bridges left out',
  note: 'They were selected, but are in no figure of this report.',
  table: tableOf<(typeof request.leftOut)[number]>(
    [
      ['Bridge', 'text', ({ name, bridge }) => name ?? bridge],
      ['Key', 'code', ({ bridge }) => bridge],
      ['Rating', 'label', ({ rating }) => rating],
      ['Reason', 'sentence', ({ reason }) => capital(inPlainWords(reason, units))],
    ],
    request.leftOut,
  ),
});

export async function programmeReport(db: Db, job: Job, asked?: UnitSystem): Promise<Report> {
  const programme = await loadProgramme(db, job);
  const { request } = programme;
  const units = asked ?? (await usualUnits(db, request.costTableId));
  return {
    ...(await programmeBrief(db, programme, units)),
    id: job.id,
    kind: 'Bridge deck work programme',
    title: job.label ?? networkTitle(request),
    origin: originOf(job),
    currency: request.currency,
    sections: [conditionOf(programme), fundingOf(programme), ...totalsOf(programme), ...listsOf(db, programme, units)],
    appendix: [
      ...(await basisOf(db, job, request.costTableId, request.settings.startYear, units)),
      ...(request.leftOut.length ? [leftOutOf(programme, units)] : []),
    ],
  };
}
