import { tableUrl } from '../shared/download';
import { Swatch } from '../shared/figure';
import { money, percent, whole } from '../shared/format';
import { solverText } from '../shared/job';
import { Card, Download } from '../shared/layout';
import { versionsText } from '../shared/provenance';
import { riskWords } from '../shared/risk';
import { href } from '../shared/route';
import { Table, type Column } from '../shared/table';
import { isAcceptable, keyPlansOf, scalesOf, type Choice, type Front, type Limits } from './front';
import { workText } from './schedule';

interface KeyPlansProps {
  fronts: readonly Front[];
  limits: Limits;
  onChoose: (choice: Choice, compare: boolean) => void;
}

/** The chart's marked plans as a table, and the way to choose one by keyboard. */
export function KeyPlans({ fronts, limits, onChoose }: KeyPlansProps) {
  const acceptable = (front: Front) => front.points.filter((point) => isAcceptable(point, limits)).length;
  const risk = riskWords(...scalesOf(fronts));
  const columns: Column<Front>[] = [
    {
      title: 'Run',
      value: (front) => front.name,
      show: (front) => (
        <>
          <Swatch {...front} /> <a href={href(['jobs', front.id])}>{front.name}</a>
        </>
      ),
    },
    { title: 'Solver', value: solverText },
    ...keyPlansOf(limits).flatMap(({ label, of }): Column<Front>[] => [
      {
        title: label,
        numeric: true,
        value: (front) => of(front, limits)?.npvc,
        show(front) {
          const point = of(front, limits);
          if (!point) return 'None';
          return (
            <button
              className="link"
              title={workText({ front, ...point }) || 'No work'}
              onClick={(event) => onChoose({ front, schedule: point.schedule }, event.shiftKey)}
            >
              {money(point.npvc, front.problem.currency)} <span className="share">{percent(point.spalling)}</span>
            </button>
          );
        },
      },
      { title: `${label}: ${risk.noun}`, value: (front) => of(front, limits)?.spalling, csvOnly: true },
    ]),
    {
      title: 'Plans within the limits',
      numeric: true,
      value: acceptable,
      show: (front) => `${whole(acceptable(front))} of ${whole(front.points.length)}`,
    },
    { title: 'Cap', value: () => limits.cap, csvOnly: true },
    { title: 'Budget', value: () => limits.budget, csvOnly: true },
    { title: 'Currency', value: (front) => front.problem.currency, csvOnly: true },
    { title: 'Data versions', value: (front) => versionsText([front]), csvOnly: true },
  ];
  const filters = { run: fronts.map((front) => front.id), maxSpalling: limits.cap, maxNpvc: limits.budget };
  return (
    <Card title="Key plans of each run">
      <Table
        title="Key plans"
        columns={columns}
        rows={fronts}
        summary={`Net present cost, and ${risk.worst.replace(/^./, (first) => first.toLowerCase())}. The knee is where more money starts to take off less risk.`}
        tools={
          <>
            <Download url={tableUrl('solutions', filters)}>Plans within the limits</Download>
            <Download url={tableUrl('plan_years', filters)}>Their years</Download>
          </>
        }
      />
    </Card>
  );
}
