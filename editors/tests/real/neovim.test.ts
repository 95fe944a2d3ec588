import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { EDITORS, installPlugin } from '../../scripts/staging';
import { editor, fromProve, neighbours, Sandbox } from '../support';

const SCENES = path.join(__dirname, 'neovim.lua');

// Each scene gets a fresh Neovim and a fresh copy of the fixture.
const names = [...fs.readFileSync(SCENES, 'utf8').matchAll(/^scenes\['(.+)'\] =/gm)].map(([, name]) => name ?? '');
assert.notEqual(names.length, 0);

for (const name of names) {
  test(`Neovim: ${name}`, () => {
    const sandbox = new Sandbox();
    if (name.startsWith('beside')) installPlugin(sandbox.withTypes().home, 'weft-ls');
    fs.cpSync(path.join(EDITORS, 'neovim'), path.join(sandbox.home, '.config/nvim'), { recursive: true });
    const { status, stderr } = spawnSync(editor('neovim'), ['-n', '--headless', '-l', SCENES, name], {
      cwd: sandbox.project,
      env: sandbox.environment(path.dirname(fromProve('WEFT_BINARY')), path.join(neighbours(), '.bin')),
      encoding: 'utf8',
      timeout: 120_000,
    });
    assert.equal(status, 0, stderr);
  });
}
