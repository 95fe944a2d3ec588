import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import launcher from '../../npm/package.json';
import { HOST, PLATFORMS } from '../../scripts/platforms';
import { copyBinary, EDITORS } from '../../scripts/staging';
import extension from '../../vscode/package.json';
import { scratchFolder } from '../support';

function read(file: string): string {
  return fs.readFileSync(path.join(EDITORS, '..', file), 'utf8');
}

test('every package has the version of the crate', () => {
  const version = read('Cargo.toml').match(/^version = "(.+)"/m)?.[1];
  assert.equal(extension.version, version);
  assert.equal(launcher.version, version);
  const binaries = PLATFORMS.map((platform) => [`weft-ls-${platform}`, version]);
  assert.deepEqual(launcher.optionalDependencies, Object.fromEntries(binaries));
});

test('a release builds every platform', () => {
  const built = [...read('.github/workflows/release.yml').matchAll(/\{ platform: ([\w-]+)/g)].map(([, name]) => name);
  assert.deepEqual(built, PLATFORMS);
});

test('the launcher names a missing binary, and hands on streams and status to one that is there', () => {
  const folder = scratchFolder();
  const outfile = path.join(folder, 'launcher.js');
  buildSync({ entryPoints: [path.join(EDITORS, 'npm/src/launcher.ts')], outfile, bundle: true, platform: 'node' });
  const launch = (...args: string[]) =>
    spawnSync(process.execPath, [outfile, ...args], { input: 'in', encoding: 'utf8' });

  const missing = launch();
  assert.deepEqual([missing.status, missing.stdout], [2, '']);
  assert.match(missing.stderr, new RegExp(`weft-ls-${HOST}.* is missing`));

  copyBinary('/bin/sh', path.join(folder, 'node_modules', `weft-ls-${HOST}`), HOST);
  const finished = launch('-c', 'cat; exit 3');
  assert.deepEqual([finished.status, finished.stdout], [3, 'in']);
  assert.equal(launch('-c', 'kill -TERM $$').status, 143);
});
