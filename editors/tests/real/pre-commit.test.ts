// The hooks of `.pre-commit-hooks.yaml`, run by the real pre-commit at a real commit. Needs the npm tarballs.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { before, test } from 'node:test';
import { version } from '../../npm/package.json';
import { HOST } from '../../scripts/platforms';
import { DIST, EDITORS } from '../../scripts/staging';
import { fromProve, scratchFolder, writeFile } from '../support';

const PRE_COMMIT = 'pre-commit==4.7.0';
const INSTALLED = path.join(fromProve('WEFT_EDITORS'), 'pre-commit');
const HOOKS = '.pre-commit-hooks.yaml';

before(() => {
  if (fs.existsSync(path.join(INSTALLED, 'pre_commit'))) return;
  execFileSync('python3', ['-m', 'pip', 'install', '--quiet', '--target', INSTALLED, PRE_COMMIT], { stdio: 'pipe' });
});

class Repository {
  readonly folder = scratchFolder();
  /** It comes first on PATH. */
  readonly programs = scratchFolder();
  private readonly home = scratchFolder();

  constructor(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) writeFile(path.join(this.folder, name), text);
    writeFile(path.join(this.home, '.gitconfig'), '[user]\nname = Test\nemail = test@example.com\n');
    this.run('git', 'init');
    this.run('git', 'add', '.');
    this.run('git', 'commit', '--message', 'Start');
  }

  attempt(program: string, ...args: string[]): { status: number | null; output: string } {
    const env = { HOME: this.home, PYTHONPATH: INSTALLED, PATH: `${this.programs}:${process.env.PATH}` };
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: this.folder, env, encoding: 'utf8' });
    return { status, output: `${stdout}${stderr}` };
  }

  run(program: string, ...args: string[]): string {
    const { status, output } = this.attempt(program, ...args);
    assert.equal(status, 0, output);
    return output.trim();
  }
}

function projectWith(hook: object): Repository {
  const source = new Repository({ [HOOKS]: fs.readFileSync(path.join(EDITORS, '..', HOOKS), 'utf8') });
  const repos = [{ repo: source.folder, rev: source.run('git', 'rev-parse', 'HEAD'), hooks: [hook] }];
  const project = new Repository({
    '.pre-commit-config.yaml': JSON.stringify({ repos }),
    'package.json': '{ "private": true }',
    '.gitignore': 'node_modules\n',
    'card.js': "import styles from './card.module.css';\n\nexport const name = styles.card;\n",
    'card.module.css': '.card {}\n',
    'spare.css': '',
  });
  project.run('python3', '-m', 'pre_commit', 'install');
  return project;
}

function assertChecksDeletions(project: Repository): void {
  project.run('git', 'rm', 'spare.css');
  const harmless = project.run('git', 'commit', '--message', 'Delete a stylesheet that nothing imports');

  project.run('git', 'rm', 'card.module.css');
  const { status, output } = project.attempt('git', 'commit', '--message', 'Delete a stylesheet that is in use');
  assert.equal(status, 1, output);
  assert.match(output, /"path": ?"card\.js"/);
  assert.match(harmless, /Passed/);
}

const args = ['--format', 'json'];

test('the hook stops a commit that only deletes a stylesheet in use', () => {
  // `system` spares a release build of the crate, and leaves the rest of the hook as it is.
  const project = projectWith({ id: 'weft-ls', language: 'system', args });
  fs.symlinkSync(fromProve('WEFT_BINARY'), path.join(project.programs, 'weft-ls'));
  assertChecksDeletions(project);
});

test("the npm hook does the same with the project's own package", () => {
  const project = projectWith({ id: 'weft-ls-npm', args });
  const tarballs = ['weft-ls', `weft-ls-${HOST}`].map((name) => path.join(DIST, `${name}-${version}.tgz`));
  project.run('npm', 'install', '--offline', '--no-save', ...tarballs);
  assertChecksDeletions(project);
});

test('without the package, the npm hook fails and downloads nothing', () => {
  const project = projectWith({ id: 'weft-ls-npm' });
  const { status, output } = project.attempt('git', 'commit', '--allow-empty', '--message', 'Nothing');
  assert.equal(status, 1, output);
  assert.match(output, /ENOTCACHED/);
});
