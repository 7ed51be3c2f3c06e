import type { ReactNode } from 'react';
import { DatasetView } from '../datasets/dataset-view';
import { DatasetsView } from '../datasets/datasets-view';
import { FrontsView } from '../fronts/fronts-view';
import { BridgeView } from './bridge';
import { BridgesView } from './bridges';
import { ImportView } from './import';
import { JobView } from './job';
import { JobsView } from './jobs';
import { NewJobView } from './new-job';
import { RunsView } from './runs';

interface Section {
  /** The first part of the path. The others go to `render`. */
  section: string;
  title: string;
  render: (...path: (string | undefined)[]) => ReactNode;
}

/** The page's sections, in the order of the menu. */
export const VIEWS: Section[] = [
  { section: '', title: 'Fronts', render: () => <FrontsView /> },
  { section: 'bridges', title: 'Bridges', render: (key) => (key ? <BridgeView bridgeKey={key} /> : <BridgesView />) },
  { section: 'runs', title: 'Runs', render: () => <RunsView /> },
  {
    section: 'data',
    title: 'Data',
    render: (slug, name) => (name ? <DatasetView slug={slug} name={name} /> : <DatasetsView slug={slug} />),
  },
  { section: 'jobs', title: 'Jobs', render: (id) => (id ? <JobView id={id} /> : <JobsView />) },
  { section: 'import', title: 'Import', render: () => <ImportView /> },
  { section: 'new', title: 'Start', render: (slug) => <NewJobView slug={slug} /> },
];
