import { Card, View } from '../shared/layout';
import { href } from '../shared/route';
import { FORMS } from './new-job';

const OTHERS = [
  { title: 'All jobs', url: '#/jobs', lead: 'Everything that was started, with its progress and who started it.' },
  {
    title: 'The latest fronts together',
    url: '#/fronts',
    lead: 'Overlays the newest run and those that share its prices.',
  },
  {
    title: 'Import a file',
    url: '#/import',
    lead: 'Weather, climate projections, histories of work, matrices and more.',
  },
  { title: 'The API', url: 'graphiql/', lead: 'Everything here and more, by GraphQL.' },
];

const Links = ({ links }: { links: typeof OTHERS }) => (
  <dl className="links">
    {links.map(({ title, url, lead }) => (
      <div key={url}>
        <dt>
          <a href={url}>{title}</a>
        </dt>
        <dd>{lead}</dd>
      </div>
    ))}
  </dl>
);

export const AdvancedView = () => (
  <View title="Advanced" lead="For analysts: models, uncertainty and solvers.">
    <Card title="Forms">
      <Links links={FORMS.map(({ slug, title, lead, usual }) => ({ title, lead, url: href(['new', slug], usual) }))} />
    </Card>
    <Card title="More">
      <Links links={OTHERS} />
    </Card>
  </View>
);
