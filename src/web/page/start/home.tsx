import { useEffect } from 'react';
import { useProgrammes } from '../network/programmes';
import { count } from '../shared/format';
import { graphql } from '../shared/graphql';
import { Card, Loaded } from '../shared/layout';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';

const MOST_RECENT = 5;

// A database may have been started without the seeds, or before there was an example county.
const SEEDED = graphql(`{
  all: bridges(first: 1, filter: { minDeckRating: 0 }) { totalCount }
  example: bridges(first: 1, filter: { agency: "EXAMPLE", minDeckRating: 0 }) { totalCount }
  invented: bridges(first: 1, filter: { agency: "EXAMPLE" }) { totalCount }
  montreal: runs(first: 1, label: "Montreal RCP4.5 / 50 mm") { nodes { id } }
}`);

export function Home() {
  useEffect(() => void (document.title = 'deckwise'), []);
  const programmes = useProgrammes().slice(0, MOST_RECENT);
  const query = useQuery(SEEDED, {});
  return (
    <div className="home stack">
      <h1>Decide which bridge decks to repair, and when</h1>
      <p className="headline">
        deckwise takes your bridge inventory, your prices and your budget. It gives a year-by-year programme that leaves
        the least deck area in poor condition, with a reason for every project and a report that you can hand to a
        council.
      </p>
      <Loaded query={query}>
        {({ all, example, invented, montreal }) => (
          <div className="columns offers">
            <Card title="Your own bridges">
              <ol>
                <li>Drop in an inventory, as a state’s NBI file.</li>
                <li>Pick your county.</li>
                <li>Check the treatments and prices.</li>
                <li>Set a budget.</li>
                <li>Read the programme, and print it.</li>
              </ol>
              <div className="tools">
                <a className="button primary" href="#/start">
                  Make a programme
                </a>
                {all.totalCount > example.totalCount && <a href="#/start/county">or use the bridges that are here</a>}
              </div>
            </Card>
            {invented.totalCount > 0 && (
              <Card title="The example county">
                <p>
                  No file at hand? Take the same steps on {count(invented.totalCount, 'invented bridge')}, with
                  published US prices.
                </p>
                <div className="tools">
                  <a className="button" href={href(['start', 'county'], { 'bridges.agency': 'EXAMPLE' })}>
                    Try the example county
                  </a>
                </div>
              </Card>
            )}
            {montreal.nodes.map(({ id }) => (
              <Card key={id} title="The Montreal case">
                <p>
                  See one salted deck over 50 years of a warming climate, with every best trade-off between its cost and
                  its spalling.
                </p>
                <div className="tools">
                  <a className="button" href={href([], { run: id })}>
                    Open the Montreal case
                  </a>
                </div>
              </Card>
            ))}
          </div>
        )}
      </Loaded>
      {programmes.length > 0 && (
        <Card title="The latest programmes" tools={<a href="#/programmes">All programmes</a>}>
          <ul>
            {programmes.map(({ id, title }) => (
              <li key={id}>
                <a href={href(['programmes', id])}>{title}</a>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </div>
  );
}
