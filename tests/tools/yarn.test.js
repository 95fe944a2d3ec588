// Has the real Yarn install a project with Plug'n'Play. The dependencies are local archives, so nothing is downloaded.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import test from 'node:test';
import { BINARY, HERE, withServer, writeFiles } from './support.js';

const YARN = path.join(HERE, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js');

const PACKAGES = {
  knots: { 'package.json': { name: 'knots', version: '1.2.0' }, '_index.scss': '$slack: 2px;' },
  // A peer dependency makes Yarn give the package a virtual path.
  rope: {
    'package.json': { name: 'rope', version: '2.3.1', description: 'Ties things.', peerDependencies: { knots: '*' } },
    '_index.scss': "@forward 'knots';\n$length: 3px;",
  },
};

const APP = {
  'package.json': '{\n"private": true,\n"dependencies": {\n"rope": "file:../rope.tgz",\n"knots": "file:../knots.tgz"\n}\n}\n',
  'site.scss': "@use 'rope';\na { top: rope.$length; left: rope.$slack; right: rope.$nothing; }\n",
  'yarn.lock': '',
};

function install(context, settings) {
  // `scratch` would put a `node_modules` above the project.
  const top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'weft-yarn-')));
  context.after(() => fs.rmSync(top, { recursive: true }));
  for (const [name, files] of Object.entries(PACKAGES)) {
    writeFiles(path.join(top, name, 'package'), files);
    execFileSync('tar', ['czf', `../${name}.tgz`, 'package'], { cwd: path.join(top, name) });
  }
  const root = path.join(top, 'app');
  const offline = `enableNetwork: false\nenableTelemetry: false\nenableImmutableInstalls: false\nglobalFolder: ${top}/yarn\n`;
  writeFiles(root, { ...APP, '.yarnrc.yml': offline + settings });
  execFileSync(process.execPath, [YARN, 'install'], { cwd: root });
  assert.ok(!fs.existsSync(path.join(root, 'node_modules')));
  return root;
}

const SETTINGS = {
  'the global cache': '',
  "the project's own cache, with compression": 'enableGlobalCache: false\ncompressionLevel: 9',
  'a map in a file of its own': 'pnpEnableInlining: false',
};

for (const [name, settings] of Object.entries(SETTINGS)) {
  test(`zipped packages are read from ${name}`, async (context) => {
    const root = install(context, settings);
    const { stdout } = spawnSync(BINARY, ['check', '--format', 'json'], { cwd: root, encoding: 'utf8' });
    assert.deepEqual(JSON.parse(stdout).map(({ message }) => message), ['`$nothing` is not a member of `rope`.']);

    const line = fs.readFileSync(path.join(root, 'package.json'), 'utf8').split('\n').findIndex((it) => it.includes('"rope"'));
    await withServer(root, async (ask) => {
      assert.match((await ask('hover', 'package.json', line, 6)).contents.value, /2\\?\.3\\?\.1[^]*Ties things/);
      assert.match((await ask('hover', 'site.scss', 1, 37)).contents.value, /\$slack: 2px/);
      // An editor could not open a file in an archive.
      assert.deepEqual((await ask('definition', 'site.scss', 1, 37)) ?? [], []);
    });
  });
}
