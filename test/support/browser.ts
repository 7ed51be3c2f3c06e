import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { atEnd } from './storage';

const candidates = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH ?? candidates.find((file) => fs.existsSync(file));

export function describeWithBrowser(title: string, body: () => void) {
  if (executablePath) return describe(title, body);
  process.stderr.write(`Skipped "${title}": no chromium on PATH or in CHROMIUM_PATH.\n`);
  describe(title, () => test.skip('skipped: no chromium', body));
}

/** A page that records its script errors, dialogs and requests to other origins in `faults`. */
export async function openPage(origin: string, options = {}) {
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
  ];
  const browser = await chromium.launch({ executablePath, args });
  atEnd(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1366, height: 900 }, ...options });
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(`error: ${error.message}`));
  page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(origin) && !/^(data|blob):/.test(url)) faults.push(`outside request: ${url}`);
  });
  return { page, faults };
}
