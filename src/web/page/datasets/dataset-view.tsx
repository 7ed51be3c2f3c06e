import { Field } from '../forms/field';
import { PriceEditor, type Saved } from '../prices/editor';
import { dateTime } from '../shared/format';
import { Card, Download, Facts, Loaded, Missing, View } from '../shared/layout';
import { KINDS, nameOf, Provenance, versionHref, type Kind } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { go, href, hrefWith, numberParam, useRoute, withParams } from '../shared/route';
import { PagedTable, type Column } from '../shared/table';
import { Climate } from './climate';
import { CostChanges } from './cost-changes';
import { CostTable } from './cost-table';
import { QUERIES, type Details, type Difference } from './queries';
import { TransitionModel } from './transition-model';
import { kindOf, VERSION_COLUMNS } from './version';

const CONTENTS = { CLIMATE_SCENARIO: Climate, TRANSITION_MODEL: TransitionModel, COST_TABLE: CostTable };

function Differences({ dataset: { kind, name, version, latestVersion, basedOn } }: { dataset: Details }) {
  const others = Array.from({ length: latestVersion }, (_, index) => index + 1).filter((each) => each !== version);
  const { params } = useRoute();
  const asked = numberParam(params, 'from');
  const base = asked === undefined && basedOn?.kind === 'COST_TABLE' ? basedOn : undefined;
  const from = asked ?? (base?.name === name ? base.version : version > 1 ? version - 1 : 2);
  const isOfAnother = !!base && base.name !== name;
  const columns: Column<Difference>[] = [
    { title: 'Value (lists count from 0)', value: (row) => row.path },
    { title: `In v${from}`, value: (row) => row.before, numeric: true },
    { title: `In v${version}`, value: (row) => row.after, numeric: true },
  ];
  const values = (
    <PagedTable
      title="Differences"
      query={QUERIES[kind].differences}
      variables={{ name, version, from }}
      cursor="changesAfter"
      columns={columns}
      empty="The two hold the same values."
    />
  );
  return (
    <Card title={`Differences from ${isOfAnother ? nameOf(base) : `v${from}`}`}>
      {others.length > 0 && (
        <div className="fields">
          <Field
            name="from"
            label="Compare with"
            blank="The version that it follows"
            options={others.map((each) => [String(each), `v${each}`])}
            resets="changesAfter"
          />
        </div>
      )}
      {kind === 'COST_TABLE' ? <CostChanges {...{ name, version }} from={isOfAnother ? undefined : from} /> : values}
      {kind === 'COST_TABLE' && !isOfAnother && (
        <details open={params.has('changesAfter')}>
          <summary>Advanced: the stored values that differ</summary>
          {values}
        </details>
      )}
    </Card>
  );
}

function Dataset({ dataset }: { dataset: Details }) {
  const { kind, name, version, basedOn } = dataset;
  const { slug } = KINDS[kind];
  const sources = [dataset, ...(basedOn && basedOn.kind !== 'COST_TABLE' ? [basedOn] : [])].map((each) => ({
    inputs: [each],
    assumptions: each.assumptions,
  }));
  const Content = CONTENTS[kind];
  const downloads = (kind === 'CLIMATE_SCENARIO' ? [] : ['csv', 'xlsx', 'json']).map((format) => (
    <Download key={format} url={withParams(`datasets/${slug}/${encodeURIComponent(name)}.${format}`, { version })}>
      {format.toUpperCase()}
    </Download>
  ));
  const isPrices = kind === 'COST_TABLE';
  if (useRoute().params.has('edit') && isPrices) {
    const back = (
      <a className="button" href={hrefWith({ edit: null })}>
        Leave them as they are
      </a>
    );
    const show = (saved: Saved) => go(versionHref({ kind, ...saved }));
    return (
      <View
        title={`Edit ${name} v${version}`}
        lead="Saving makes a new version. Plans that were made on this one stay as they are."
      >
        <PriceEditor {...{ name, version }} unedited={back} onSaved={show} />
      </View>
    );
  }
  const tools = (
    <>
      {downloads}
      {isPrices && (
        <>
          <a className="button" href={href(['start', 'county'], { 'costTable.name': name })}>
            Make a programme on them
          </a>
          <a className="button primary" href={hrefWith({ edit: 'true' })}>
            Edit the treatments and prices
          </a>
        </>
      )}
    </>
  );
  const differences = (dataset.latestVersion > 1 || basedOn?.kind === 'COST_TABLE') && (
    <Differences dataset={dataset} />
  );
  return (
    <View title={`${name} v${version}`} lead={dataset.note} tools={tools}>
      {isPrices && differences}
      <Provenance sources={sources} open={isPrices} />
      <Content {...{ name, version, sources }} />
      {!isPrices && differences}
      <Card title="Source and versions">
        <Facts
          facts={{
            Source: dataset.source,
            'Source’s date': dataset.sourceDate,
            Files: dataset.sourceFiles.map((file) => file.name).join(', '),
            Published: `${dateTime(dataset.createdAt)} by ${dataset.createdBy}`,
            'SHA-256 of the values': dataset.contentHash,
          }}
        />
        <PagedTable
          title="Versions"
          query={QUERIES[kind].versions}
          variables={{ name }}
          columns={VERSION_COLUMNS}
          empty="It has no version."
        />
      </Card>
    </View>
  );
}

function DatasetOfKind({ kind, name }: { kind: Kind; name: string }) {
  const version = numberParam(useRoute().params, 'version');
  const query = useQuery(QUERIES[kind].details, { name, version });
  return (
    <Loaded query={query}>
      {({ owner }) =>
        // The key keeps one version's figures from showing under another's name.
        owner ? (
          <Dataset key={owner.version} dataset={owner} />
        ) : (
          <Missing what={`dataset "${name}"${version ? ` v${version}` : ''}`} />
        )
      }
    </Loaded>
  );
}

export function DatasetView({ slug, name }: { slug?: string; name: string }) {
  const kind = kindOf(slug);
  return kind ? <DatasetOfKind kind={kind} name={name} /> : <Missing what="such kind of dataset" />;
}
