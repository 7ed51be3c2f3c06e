import type { ReactNode } from 'react';
import { FrontsView } from '../fronts/fronts-view';

export const VIEWS: { section: string; title: string; render: (...path: (string | undefined)[]) => ReactNode }[] = [
  { section: '', title: 'Fronts', render: () => <FrontsView /> },
];
