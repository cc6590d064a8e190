import { delimiter, join } from 'node:path';
import fs from 'fs-extra';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const places = process.env.PATH.split(delimiter).flatMap((dir) =>
    names.map((name) => join(dir, name)),
  );
  const found = process.env.CHROMIUM ?? places.find((file) => fs.existsSync(file));
  if (!found) throw new Error('These tests need Chromium on PATH, or its path in CHROMIUM.');
  return found;
}

/** Gives a function that opens a page, whose console errors gather in `page.errors`. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  afterAll(() => browser?.close());

  return async (url, options) => {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    page.setDefaultTimeout(15_000);
    page.errors = [];
    page.on('pageerror', (error) => page.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()));
    if (url) await page.goto(url);
    return page;
  };
}
