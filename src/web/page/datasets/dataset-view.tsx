import { Field } from '../shared/form';
import { dateTime } from '../shared/format';
import { Card, Download, Facts, Loaded, Missing, View } from '../shared/layout';
import { KINDS, Provenance, type Kind } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { numberParam, useRoute, withParams } from '../shared/route';
import { PagedTable, type Column } from '../shared/table';
import { Climate } from './climate';
import { CostChanges } from './cost-changes';
import { CostTable } from './cost-table';
import { QUERIES, type Details, type Difference } from './queries';
import { TransitionModel } from './transition-model';
import { kindOf, VERSION_COLUMNS, type Version } from './version';

const CONTENTS = { CLIMATE_SCENARIO: Climate, TRANSITION_MODEL: TransitionModel, COST_TABLE: CostTable };

function Differences({ dataset: { kind, name, version, latestVersion } }: { dataset: Version }) {
  const others = Array.from({ length: latestVersion }, (_, index) => index + 1).filter((each) => each !== version);
  const from = numberParam(useRoute().params, 'from') ?? (version > 1 ? version - 1 : 2);
  const columns: Column<Difference>[] = [
    { title: 'Value (lists count from 0)', value: (row) => row.path },
    { title: `In v${from}`, value: (row) => row.before, numeric: true },
    { title: `In v${version}`, value: (row) => row.after, numeric: true },
  ];
  return (
    <Card title={`Differences from v${from}`}>
      <div className="fields">
        <Field
          name="from"
          label="Compare with"
          blank="The neighbouring version"
          options={others.map((each) => [String(each), `v${each}`])}
          resets="changesAfter"
        />
      </div>
      {kind === 'COST_TABLE' && <CostChanges {...{ name, version, from }} />}
      <PagedTable
        title="Differences"
        query={QUERIES[kind].differences}
        variables={{ name, version, from }}
        cursor="changesAfter"
        columns={columns}
        empty="The two hold the same values."
      />
    </Card>
  );
}

function Dataset({ dataset }: { dataset: Details }) {
  const { kind, name, version, basedOn } = dataset;
  const { slug } = KINDS[kind];
  const sources = [dataset, ...(basedOn ? [basedOn] : [])].map((each) => ({
    inputs: [each],
    assumptions: each.assumptions,
  }));
  const Content = CONTENTS[kind];
  const downloads = (kind === 'CLIMATE_SCENARIO' ? [] : ['csv', 'xlsx', 'json']).map((format) => (
    <Download key={format} url={withParams(`datasets/${slug}/${encodeURIComponent(name)}.${format}`, { version })}>
      {format.toUpperCase()}
    </Download>
  ));
  return (
    <View title={`${name} v${version}`} lead={dataset.note} tools={downloads}>
      <Provenance sources={sources} open={kind === 'COST_TABLE'} />
      <Content {...{ name, version, sources }} />
      {dataset.latestVersion > 1 && <Differences dataset={dataset} />}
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
