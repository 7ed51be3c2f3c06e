import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import Papa from 'papaparse';
import type { Locator, Page } from 'playwright-core';
import { openPage } from '../support/browser';
import { until } from '../support/service';

export const LAPTOP = { width: 1366, height: 768 };
export const TABLET = { width: 768, height: 1024 };

/** The page, freshly built, under a policy that allows no inline script, no eval and no other host. */
export async function openBuiltPage(origin: string) {
  if (!process.env.DECKWISE_TEST_BUILT) {
    execFileSync(process.execPath, ['scripts/web.mjs', 'page'], { cwd: path.join(__dirname, '../..') });
  }
  const { page, faults } = await openPage(origin, { viewport: LAPTOP });
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  await page.route(`${origin}/`, async (route) => {
    const response = await route.fetch();
    const policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";
    await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': policy } });
  });
  return { page, faults };
}

/** Waits until nothing has been loading for three frames. */
export const settled = (page: Page) =>
  until(() =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) {
        await new Promise(requestAnimationFrame);
        if (!document.querySelector('h1, [role=alert]') || document.querySelector('[aria-busy=true]')) return false;
      }
      return true;
    }),
  );

export async function download(control: Locator): Promise<string> {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return fs.readFileSync(await file.path(), 'utf8');
}

export const rowsOf = (csv: string) =>
  Papa.parse<Record<string, never>>(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

export async function accessibilityFaults(page: Page): Promise<string[]> {
  if (await page.evaluate('!window.axe')) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

export async function dropFile(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
