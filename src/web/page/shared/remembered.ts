// What this browser keeps between visits. One that refuses storage keeps it for as long as the page is open.
const unstored = new Map<string, string | null>();

type Store = 'localStorage' | 'sessionStorage';

export function recall(key: string, store: Store = 'localStorage'): string | null {
  try {
    return unstored.get(key) ?? window[store].getItem(`deckwise.${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string | null, store: Store = 'localStorage'): void {
  try {
    if (value === null) window[store].removeItem(`deckwise.${key}`);
    else window[store].setItem(`deckwise.${key}`, value);
  } catch {
    unstored.set(key, value);
  }
}
