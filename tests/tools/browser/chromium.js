// Opens built sites in headless Chromium, and runs the modules of `page/` in them.

import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { HERE } from '../support.js';

// Every request is answered from the disk or refused, so nothing listens here.
const ORIGIN = 'http://localhost';
const PROBES = '/@probes/';

export function launchChromium() {
  const candidates = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const executablePath = candidates.find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('These tests need `chromium` on the PATH.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

function serve(route, site) {
  const { origin, pathname } = new URL(route.request().url());
  const file = pathname.startsWith(PROBES)
    ? path.join(HERE, 'browser/page', pathname.slice(PROBES.length))
    : path.join(site, pathname === '/' ? 'index.html' : pathname);
  return origin === ORIGIN && fs.existsSync(file) ? route.fulfill({ path: file }) : route.abort();
}

/** Loads the site, and gives what the default export of `page/<probe>` returns. An error in the page is thrown. */
async function visit(browser, site, probe) {
  const page = await browser.newPage();
  try {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    // Angular catches what a component throws, and logs it.
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.route('**/*', (route) => serve(route, site));
    await page.addInitScript({ path: path.join(HERE, 'browser/page/clock.js') });

    // Each animation and transition now stays at its start until the page's tour ends it.
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Animation.enable');
    await devtools.send('Animation.setPlaybackRate', { playbackRate: 0 });

    await page.goto(ORIGIN);
    // Playwright takes far longer to carry a large object than its JSON.
    const json = await page.evaluate(`import('${PROBES}${probe}').then((m) => m.default()).then(JSON.stringify)`);
    if (errors.length > 0) throw new Error(`The page failed: ${errors.join('\n')}`);
    return JSON.parse(json);
  } finally {
    await page.close();
  }
}

export const takeSnapshot = (browser, site) => visit(browser, site, 'snapshot.js');
export const findMarksThatMatter = (browser, site) => visit(browser, site, 'marks-that-matter.js');
