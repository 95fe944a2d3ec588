import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { projectFolder } from '../../vscode/src/project';
import { scratchFolder, writeFile } from '../support';

const top = scratchFolder();
const at = (name: string) => path.join(top, name);
writeFile(at('mono/package.json'), '{}');
writeFile(at('mono/apps/shop/package.json'), '{}');

test("a file's project is its nearest package", () => {
  assert.equal(projectFolder(at('mono/apps/shop/src/a.ts'), at('mono')), at('mono/apps/shop'));
  assert.equal(projectFolder(at('mono/apps/shop/src/a.ts'), undefined), at('mono/apps/shop'));
});

test('the search for a package ends at the workspace folder', () => {
  assert.equal(projectFolder(at('mono/site/css/a.css'), at('mono/site')), at('mono/site'));
});

test('a lone file has its own folder as its project', () => {
  assert.equal(projectFolder(at('notes/a.css'), undefined), at('notes'));
});
