import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { CHROMIUM } from './needs.js';

const ARGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // An emulated graphics card is slow, so it draws only the maps.
  '--disable-gpu-rasterization',
  '--disable-gpu-compositing',
  '--disable-background-networking',
];

/** Opens a file in Chromium for one test, offline, or a link on loopback. It records its errors and every request that it tries. */
export async function openPage(path, viewport = { width: 1100, height: 900 }, options = {}) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ARGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport, offline: !path.startsWith('http'), ...options });
  const [errors, requests] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => /^(file|blob|data):/.test(request.url()) || requests.push(request.url()));
  await page.goto(path.startsWith('http') ? path : pathToFileURL(path).href);
  return {
    page,
    errors,
    requests,
    drawn: () => page.waitForSelector('#map-view[data-state=drawn]', { timeout: 90_000 }),
  };
}
