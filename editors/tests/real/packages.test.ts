import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import type { Location } from 'vscode-languageclient';
import { version } from '../../npm/package.json';
import { HOST } from '../../scripts/platforms';
import { DIST, EDITORS } from '../../scripts/staging';
import { CARD, Sandbox, SHEET } from '../support';

const REPOSITORY = path.dirname(EDITORS);
/** The checkout's own, so that the dependencies are compiled once. */
const TARGET = path.resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? 'target');

function run(cwd: string, program: string, ...args: string[]): void {
  execFileSync(program, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
}

function cargoInstall(sandbox: Sandbox, ...source: string[]): string {
  const places = ['--root', sandbox.home, '--target-dir', path.join(TARGET, 'install')];
  run(sandbox.home, 'cargo', 'install', '--locked', '--debug', ...places, ...source);
  return path.join(sandbox.home, 'bin/weft-ls');
}

/** Asks as an editor does, over stdin and stdout. */
async function assertAnswersDefinition(sandbox: Sandbox, program: string, ...args: string[]): Promise<void> {
  const server = spawn(program, args, { cwd: sandbox.project, stdio: ['pipe', 'pipe', 'inherit'], timeout: 60_000 });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const uri = (file: string) => pathToFileURL(path.join(sandbox.project, file)).href;
  await connection.sendRequest('initialize', { rootUri: uri('.'), capabilities: {} });
  await connection.sendNotification('initialized', {});
  const { line, column } = sandbox.find(CARD, 'card__title');
  const targets = await connection.sendRequest<Location[]>('textDocument/definition', {
    textDocument: { uri: uri(CARD) },
    position: { line: line - 1, character: column },
  });
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  assert.deepEqual(await once(server, 'exit'), [0, null]);
  assert.deepEqual(
    targets.map((target) => [fileURLToPath(target.uri), target.range.start.line + 1]),
    [[path.join(sandbox.project, SHEET), sandbox.find(SHEET, '&__title').line]],
  );
}

test('installed from the npm tarballs, it answers through npx', async () => {
  const sandbox = new Sandbox();
  sandbox.write('package.json', '{ "private": true }');
  const tarballs = ['weft-ls', `weft-ls-${HOST}`].map((name) => path.join(DIST, `${name}-${version}.tgz`));
  run(sandbox.project, 'npm', 'install', '--offline', '--save-dev', ...tarballs);
  await assertAnswersDefinition(sandbox, 'npx', '--offline', 'weft-ls');
  // As tsserver loads a plugin.
  const plugin = createRequire(path.join(sandbox.project, 'package.json'))('weft-ls');
  assert.equal(typeof plugin({ typescript: {} }).create, 'function');
});

test('installed from the crate package, it answers', async () => {
  const sandbox = new Sandbox();
  run(REPOSITORY, 'cargo', 'package', '--locked', '--no-verify', '--allow-dirty', '--target-dir', sandbox.home);
  run(sandbox.home, 'tar', '-xmf', `package/weft-ls-${version}.crate`);
  await assertAnswersDefinition(sandbox, cargoInstall(sandbox, '--path', `weft-ls-${version}`));
});

test('installed from a git URL, it answers', async () => {
  const sandbox = new Sandbox();
  await assertAnswersDefinition(sandbox, cargoInstall(sandbox, '--git', pathToFileURL(REPOSITORY).href, 'weft-ls'));
});
