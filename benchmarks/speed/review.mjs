// How long the review page takes from a key to the frame after it, in headless Chromium.
//
//   npm ci --prefix scripts/page
//   node benchmarks/speed/review.mjs FIXPIPE [potsdam] [many] [long]
//
// potsdam needs FIXPIPE_DATA. FIXPIPE_BROWSER names Chromium if it is not on the path.
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';

const { chromium } = createRequire(new URL('../../scripts/page/', import.meta.url))('playwright-core');
const [fixpipe, ...chosen] = process.argv.slice(2);
const times = (count, ...keys) => Array.from({ length: count }, () => keys).flat();

const WORKLOADS = {
  potsdam: {
    gaze: `{use: read.gaze, path: "${process.env.FIXPIPE_DATA}/potsdam/f{subject}.{trial}.dat", time_unit: ms, unit: deg,
      columns: {time: 1, left.x: 2, left.y: 3, right.x: 4, right.y: 5}}`,
    keys: { 'next trial': [...times(14, 'ArrowDown'), ...times(14, 'ArrowUp')], 'check and go on': times(14, 'Enter') },
  },
  many: {
    gaze: '{use: model.recording, subjects: 20, trials: 500, duration: 1 s}',
    keys: { 'next trial': times(40, 'ArrowDown'), 'check and go on': times(20, 'Enter') },
  },
  long: {
    gaze: '{use: model.recording, trials: 1, duration: 7200 s, rate: 1000 Hz}',
    keys: { zoom: [...times(12, '+'), ...times(12, '-'), ...times(6, '+')], pan: times(20, 'PageDown') },
  },
};

/** Runs in the page. The time ends with the first frame that shows another trial, or in which the command is done. */
async function timeKey(key) {
  const title = () => document.getElementById('trial').textContent;
  const [start, before] = [performance.now(), title()];
  document.dispatchEvent(new KeyboardEvent('keydown', { key }));
  await new Promise(done => new MutationObserver((_, observer) => {
    if (title() !== before || document.body.ariaBusy === 'false') done(observer.disconnect());
  }).observe(document.body, { attributes: true, childList: true, subtree: true }));
  await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}

async function measure(name, browser, folder) {
  const { gaze, keys } = WORKLOADS[name];
  writeFileSync(join(folder, `${name}.yaml`), `fixpipe: 1
steps:
  gaze: ${gaze}
  saccades: {use: detect.engbert_kliegl, from: gaze}
  corrected: {use: edit, from: saccades, gaze: gaze, edits: ${name}.csv}
`);
  const args = ['review', join(folder, `${name}.yaml`), '--no-open', '--cache', join(folder, 'cache')];
  const server = spawn(fixpipe, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const [address] = await once(server.stdout, 'data');
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    await page.goto(String(address).trim());
    await page.waitForSelector('#trial:not(:empty)', { timeout: 600_000 });
    for (const [what, presses] of Object.entries(keys)) {
      const taken = [];
      for (const key of presses) {
        await page.waitForSelector('body[aria-busy=false]');
        await page.waitForTimeout(150);
        taken.push(await page.evaluate(timeKey, key));
      }

      const at = share => taken.toSorted((a, b) => a - b)[Math.floor(share * taken.length)].toFixed(0);
      console.log(`${name}, ${what}: median ${at(0.5)} ms, 90 % within ${at(0.9)} ms (${taken.length} keys, load ${loadavg()[0].toFixed(1)})`);
    }

    await page.close();
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

const folder = mkdtempSync(join(tmpdir(), 'fixpipe-review-'));
const executablePath = process.env.FIXPIPE_BROWSER ?? String(execSync('command -v chromium')).trim();
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(WORKLOADS)) await measure(name, browser, folder);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
