import { Component, useEffect, useRef, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import './main.css';
import { Failure, Missing, Tabs } from './shared/layout';
import { href, useRoute } from './shared/route';
import { messageOf } from './shared/server';
import { VIEWS } from './views';

/** Keeps a fault in one view from blanking the page. */
class Guard extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};
  static getDerivedStateFromError = (error: unknown) => ({ error: `This view cannot be drawn: ${messageOf(error)}` });
  override render() {
    const retry = () => this.setState({ error: undefined });
    return this.state.error ? <Failure error={this.state.error} retry={retry} /> : this.props.children;
  }
}

function App() {
  const { path } = useRoute();
  const [section = '', ...rest] = path;
  const place = href(path);
  const view = VIEWS.find((each) => each.section === section);
  const main = useRef<HTMLElement>(null);
  const lastPlace = useRef(place);
  useEffect(() => {
    if (lastPlace.current === place) return;
    lastPlace.current = place;
    main.current!.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);

  const tabs = VIEWS.map((each) => ({ title: each.title, href: href([each.section]), current: each === view }));
  return (
    <>
      <header>
        <span className="brand">deckwise</span>
        <Tabs label="Main" tabs={tabs} />
        <a href="graphiql/">API</a>
      </header>
      <main ref={main} tabIndex={-1} className="stack">
        <Guard key={place}>{view ? view.render(...rest) : <Missing what="such view" />}</Guard>
      </main>
    </>
  );
}

createRoot(document.getElementById('app')!).render(<App />);
