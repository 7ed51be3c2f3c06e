import { useEffect, useEffectEvent, useMemo, useSyncExternalStore } from 'react';

export type Params = Record<string, string | number | null | undefined | readonly string[]>;

function subscribe(changed: () => void) {
  addEventListener('hashchange', changed);
  return () => removeEventListener('hashchange', changed);
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function parse(hash: string) {
  const [, path, search] = /^#?([^?]*)(.*)$/.exec(hash) ?? [];
  return { path: path.split('/').filter(Boolean).map(decode), params: new URLSearchParams(search) };
}

/** The URL is the page's whole state: `#/path?params`. */
export function useRoute() {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}

/** A list repeats its key, and a blank removes it. */
export function withParams(url: string, params: Params, search = new URLSearchParams()): string {
  for (const [key, value] of Object.entries(params)) {
    search.delete(key);
    for (const each of [value ?? ''].flat()) if (each !== '') search.append(key, String(each));
  }
  return search.size ? `${url}?${search.toString()}` : url;
}

export const href = (path: readonly string[], params: Params = {}): string =>
  withParams(`#/${path.map(encodeURIComponent).join('/')}`, params);

/** The present view with some parameters changed. */
export const hrefWith = (params: Params): string =>
  withParams(href(parse(location.hash).path), params, parse(location.hash).params);

/** Use `replace` for typing and dragging, so that Back skips the steps on the way. */
export function go(url: string, replace = false): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', url);
  dispatchEvent(new Event('hashchange'));
}

export const setParams = (params: Params, replace = false): void => go(hrefWith(params), replace);

/** On arrival, puts usual values in the parameters that the URL lacks. They can then be changed or cleared. */
export function useDefaults(defaults: Params): void {
  const fill = useEffectEvent(() => {
    const { params } = parse(location.hash);
    setParams(Object.fromEntries(Object.entries(defaults).filter(([key]) => !params.has(key))), true);
  });
  useEffect(() => fill(), []);
}

export function numberParam(params: URLSearchParams, key: string): number | undefined {
  const value = Number(params.get(key) || NaN);
  return Number.isFinite(value) ? value : undefined;
}
