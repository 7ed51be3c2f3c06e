import { count, unique } from './format';
import { graphql, type ResultOf } from './graphql';
import { Notice } from './layout';
import { href } from './route';
import { plainly } from './units';

export const KINDS = {
  COST_TABLE: { slug: 'cost-table', title: 'Treatments and prices', noun: 'prices' },
  TRANSITION_MODEL: { slug: 'transition-model', title: 'Wear rates', noun: 'wear rates' },
  CLIMATE_SCENARIO: { slug: 'climate-scenario', title: 'Climates', noun: 'climate' },
};

export const VERSION_REF = graphql(`fragment VersionRef on DatasetVersion { kind name version latestVersion }`);
export type VersionRef = ResultOf<typeof VERSION_REF>;
export type Kind = VersionRef['kind'];

/** What some figures rest on. Every job is one. */
export interface Source {
  inputs: readonly VersionRef[];
  assumptions: readonly string[];
  warnings?: readonly string[];
}
export const SOURCE = graphql(`fragment Source on Job { inputs { ...VersionRef } assumptions warnings }`, [
  VERSION_REF,
]);

const NAMED_IN_SUMMARY = 3;

export const nameOf = ({ name, version }: VersionRef): string => `${name} v${version}`;
const versionsOf = (sources: readonly Source[]): VersionRef[] =>
  unique(
    sources.flatMap((source) => source.inputs),
    (input) => input.kind + nameOf(input),
  );

export const versionsText = (sources: readonly Source[]): string => versionsOf(sources).map(nameOf).join(', ');
export const assumptionsOf = (sources: readonly Source[]): string[] =>
  unique(sources.flatMap((source) => source.assumptions));

const warningsOf = (sources: readonly Source[]): string[] => unique(sources.flatMap((source) => source.warnings ?? []));

export const versionHref = ({ kind, name, version }: Omit<VersionRef, 'latestVersion'>): string =>
  href(['data', KINDS[kind].slug, name], { version });

/** Prices and wear rates may share a name. */
const nameAmong = (version: VersionRef, all: readonly VersionRef[]): string =>
  nameOf(version) +
  (all.some(({ kind, name }) => name === version.name && kind !== version.kind)
    ? ` (${KINDS[version.kind].noun})`
    : '');

export function VersionLinks({ versions }: { versions: readonly VersionRef[] }) {
  return (
    <ul className="inline">
      {versions.map((each) => (
        <li key={each.kind + nameOf(each)}>
          <a href={versionHref(each)}>{nameAmong(each, versions)}</a>
          {each.latestVersion > each.version && <span className="tag warn">v{each.latestVersion} is newer</span>}
        </li>
      ))}
    </ul>
  );
}

export function Remarks({ title, items }: { title: string; items: readonly string[] }) {
  if (!items.length) return null;
  return (
    <>
      <strong>{title}</strong>
      <ul>
        {items.map((item, index) => (
          <li key={index}>{item}</li>
        ))}
      </ul>
    </>
  );
}

interface ProvenanceProps {
  sources: readonly Source[];
  /** Of several, the one whose warnings are shown unfolded. */
  lead?: Source;
  open?: boolean;
}

/** The warnings, which are never folded away; then the data versions that a view shows, and what is assumed. */
export function Provenance({ sources, lead, open }: ProvenanceProps) {
  const versions = versionsOf(sources);
  const assumptions = assumptionsOf(sources);
  const warnings = warningsOf(lead ? [lead] : sources);
  const others = warningsOf(sources).filter((warning) => !warnings.includes(warning));
  const unnamed = versions.length - NAMED_IN_SUMMARY;
  const cautions = [
    assumptions.length && `Rests on ${count(assumptions.length, 'assumption')}`,
    others.length && `${count(others.length, 'warning')} of the other plans`,
    versions.some((each) => each.latestVersion > each.version) && 'Newer data exists',
  ].filter(Boolean);
  return (
    <>
      {warnings.length > 0 && (
        <Notice>
          <Remarks title="Before you rely on it" items={warnings.map(plainly)} />
        </Notice>
      )}
      {(versions.length > 0 || cautions.length > 0) && (
        <details className="provenance" open={open}>
          <summary>
            <strong>{cautions.join(' · ') || 'No assumptions are recorded'}.</strong>{' '}
            {versions.length > 0 &&
              `Data: ${versions
                .slice(0, NAMED_IN_SUMMARY)
                .map((each) => nameAmong(each, versions))
                .join(', ')}`}
            {unnamed > 0 && ` and ${unnamed} more`}
          </summary>
          <VersionLinks versions={versions} />
          <Remarks title="Warnings of the other plans" items={others.map(plainly)} />
          <Remarks title="Assumed, not known" items={assumptions.map(plainly)} />
        </details>
      )}
    </>
  );
}
