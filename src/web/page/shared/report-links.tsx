import type { MouseEvent } from 'react';
import { Download } from './layout';
import { withParams, type Params } from './route';
import { units } from './units';

/** The report runs no script, so it is this page that opens the print dialog. If it cannot, the link opens the report. */
function print(event: MouseEvent<HTMLAnchorElement>) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const report = open(event.currentTarget.href);
  if (!report) return;
  event.preventDefault();
  report.addEventListener('load', () => report.print());
}

interface ReportLinksProps {
  id: string;
  /** Which of a run's plans. */
  choice?: Params;
  /** For a second way to a report on one view. */
  label?: string;
}

export function ReportLinks({ id, choice, label }: ReportLinksProps) {
  const url = (format: string) => withParams(`reports/${id}.${format}`, { units: units(), ...choice });
  return (
    <>
      <a className={label ? 'button' : 'button primary'} href={url('html')} target="_blank" onClick={print}>
        {label ?? 'Print the report'}
      </a>
      {!label && (
        <>
          <Download url={url('html')}>Save it as HTML</Download>
          <Download url={url('xlsx')}>Save it for Excel</Download>
        </>
      )}
    </>
  );
}
