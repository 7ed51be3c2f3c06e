import { Component, useEffect, useRef, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import './main.css';
import { Failure, Missing, Tabs } from './shared/layout';
import { href, useRoute } from './shared/route';
import { messageOf } from './shared/server';
import { UnitsSwitch, useUnits } from './shared/units';
import { MENU, sectionOf } from './views';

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
  const { path, params } = useRoute();
  useUnits();
  const [section = '', ...rest] = path;
  const view = sectionOf(section, params);
  const place = `${view?.menu} ${href(path)}`;
  const main = useRef<HTMLElement>(null);
  const lastPlace = useRef(place);
  useEffect(() => {
    if (lastPlace.current === place) return;
    lastPlace.current = place;
    main.current!.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);

  const tabs = Object.entries(MENU).map(([title, url]) => ({ title, href: url, current: title === view?.menu }));
  return (
    <>
      <header>
        <span className="brand">deckwise</span>
        <Tabs label="Main" tabs={tabs} />
        <UnitsSwitch />
      </header>
      <main ref={main} tabIndex={-1} className="stack">
        <Guard key={place}>{view ? view.render(...rest) : <Missing what="such view" />}</Guard>
      </main>
    </>
  );
}

createRoot(document.getElementById('app')!).render(<App />);
