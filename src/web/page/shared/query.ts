import { useEffect, useEffectEvent, useState } from 'react';
import type { Operation, Variables } from './graphql';
import { gql, messageOf, requestBody } from './server';

const POLL_MS = 1000;
const RETRY_MS = 5000;

export interface Loading<T> {
  data?: T;
  error?: string;
  /** The data is still that of the key before. */
  stale: boolean;
  reload: () => void;
}

/**
 * Loads whenever `key` changes, and again while `pollWhile` holds. Polling holds no connection open, of which a browser
 * has only six for all its tabs.
 */
export function useLoad<T>(
  key: string,
  load: (signal: AbortSignal) => Promise<T>,
  pollWhile?: (data: T) => boolean,
): Loading<T> {
  const [state, setState] = useState<{ key?: string; data?: T; error?: string }>({});
  const [attempt, setAttempt] = useState(0);
  const loadNow = useEffectEvent(load);
  const goesOn = useEffectEvent((data: T) => pollWhile?.(data) ?? false);

  useEffect(() => {
    const abort = new AbortController();
    let timer: number | undefined;
    let polling = false;
    async function step() {
      const outcome = await loadNow(abort.signal).then(
        (data) => ({ data }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (abort.signal.aborted) return;
      setState((last) => ({ ...(last.key === key && { data: last.data }), key, ...outcome }));
      if ('data' in outcome) polling = goesOn(outcome.data);
      if (polling) timer = window.setTimeout(() => void step(), 'data' in outcome ? POLL_MS : RETRY_MS);
    }
    void step();
    return () => (abort.abort(), clearTimeout(timer));
  }, [key, attempt]);

  const stale = state.key !== key;
  return { data: state.data, error: stale ? undefined : state.error, stale, reload: () => setAttempt(attempt + 1) };
}

export const useQuery = <T, V>(
  query: Operation<T, V>,
  variables: Variables<V>,
  pollWhile?: (data: T) => boolean,
): Loading<T> => useLoad(requestBody(query, variables), (signal) => gql(query, variables, signal), pollWhile);

/** For what a button or form sets off. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  function act(work: () => Promise<unknown>): void {
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, act };
}
