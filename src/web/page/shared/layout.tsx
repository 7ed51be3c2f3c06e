import { useEffect, type ReactNode } from 'react';
import { words } from './format';
import type { Loading } from './query';
import { plainly } from './units';

interface Titled {
  title: string;
  tools?: ReactNode;
  children?: ReactNode;
}

export function View({ title, lead, tools, children }: Titled & { lead?: ReactNode }) {
  useEffect(() => void (document.title = `${title} · deckwise`), [title]);
  return (
    <>
      <div className="bar heading">
        <div>
          <h1>{title}</h1> {lead && <span className="muted">{lead}</span>}
        </div>
        <div className="tools">{tools}</div>
      </div>
      {children}
    </>
  );
}

export function Card({ title, tools, children }: Titled) {
  return (
    <section className="card" aria-label={title}>
      <div className="bar">
        <h2>{title}</h2>
        <div className="tools">{tools}</div>
      </div>
      {children}
    </section>
  );
}

export const Empty = ({ children }: { children: ReactNode }) => <div className="empty">{children}</div>;

export const Missing = ({ what }: { what: string }) => (
  <View title="Not found">
    <Empty>
      <p>There is no {what}.</p>
      <a href="#/">Go to the start</a>
    </Empty>
  </View>
);

/** "input.groups[0].transitionModel" as "Groups 1, transition model". */
export const pathInWords = (path: string): string =>
  words(
    path
      .replace(/^input\.?/, '')
      .replace(/\[(\d+)\]/g, (_, index: string) => ` ${Number(index) + 1}`)
      .replaceAll('.', ', '),
  );

/** An argument as short as `id` or `b` says nothing, so it is dropped. */
export const withoutPaths = (text: string): string =>
  text
    .replace(/\binput(?:\.\w+|\[\d+\])+/g, pathInWords)
    .replace(/^(?:id|a|b): (.)/, (_, first: string) => first.toUpperCase());

export function Failure({ error, retry }: { error?: string | null; retry?: () => void }) {
  if (!error) return null;
  return (
    <div className="failure bar" role="alert">
      <span>{plainly(withoutPaths(error))}</span>
      {retry && <button onClick={retry}>Try again</button>}
    </div>
  );
}

/** The loading and error states of a query, and its content once there is some. */
export function Loaded<T>({ query, children }: { query: Loading<T>; children: (data: T) => ReactNode }) {
  const { data, error, stale, reload } = query;
  return (
    <>
      <Failure error={error} retry={reload} />
      {data !== undefined ? (
        <div className="stack" aria-busy={stale}>
          {children(data)}
        </div>
      ) : (
        !error && (
          <div className="empty" role="status" aria-busy>
            Loading…
          </div>
        )
      )}
    </>
  );
}

/** Labelled values. Those that are absent are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value != null && value !== false && value !== '')
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Tabs({ label, tabs }: { label: string; tabs: { title: string; href: string; current: boolean }[] }) {
  return (
    <nav aria-label={label} className="tabs">
      {tabs.map(({ title, href, current }) => (
        <a key={href} href={href} aria-current={current ? 'page' : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}

export const Notice = ({ children }: { children: ReactNode }) => <div className="notice">{children}</div>;

export const Download = ({ url, children }: { url: string; children: ReactNode }) => (
  <a className="button" href={url} download>
    {children}
  </a>
);
