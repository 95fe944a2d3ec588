import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { invocation, locateServer } from '../../vscode/src/locate';
import { scratchFolder, writeFile } from '../support';

const home = scratchFolder();
const extension = path.join(home, 'extension');
const emptyExtension = path.join(home, 'universal');
process.env.HOME = home;

function program(name: string): string {
  const file = path.join(home, name);
  writeFile(file, '');
  fs.chmodSync(file, 0o755);
  return file;
}

const [own, bundled, onPath] = ['own/weft-ls', 'extension/server/weft-ls', 'bin/weft-ls'].map(program);

test('the setting goes before the bundled server, and that before PATH', async () => {
  process.env.PATH = path.join(home, 'bin');
  assert.equal(await locateServer('~/own/weft-ls', extension), own);
  assert.equal(await locateServer('weft-ls', extension), onPath);
  assert.equal(await locateServer(' ', extension), bundled);
  assert.equal(await locateServer('', emptyExtension), onPath);
});

test('without a server, the error says what to do', async () => {
  process.env.PATH = home;
  await assert.rejects(locateServer('', emptyExtension), /cargo install.*weft\.server\.path/);
});

test('a wrong setting is an error, not a reason to run another server', async () => {
  await assert.rejects(locateServer('~/missing', extension), /"~\/missing", which is not a program/);
  await assert.rejects(locateServer(home, extension), /not a program/);
  await assert.rejects(locateServer('own/weft-ls', extension), /relative path/);
});

test('only a batch file on Windows goes through a shell', () => {
  const shim = String.raw`C:\Program Files\nodejs\weft-ls.CMD`;
  const binary = String.raw`C:\Program Files\[id]\weft-ls.exe`;
  assert.deepEqual(invocation(shim, 'win32'), { command: `"${shim}"`, options: { shell: true } });
  assert.deepEqual(invocation(binary, 'win32'), { command: binary });
  assert.deepEqual(invocation('/bin/weft-ls.cmd', 'linux'), { command: '/bin/weft-ls.cmd' });
});
