import assert from 'node:assert/strict';
import { test } from 'node:test';
import { contributedCustomData, withoutDefaults } from '../../vscode/src/sections';

function contributing(customData: unknown) {
  return { extensionPath: '/extensions/kit', packageJSON: { contributes: { html: { customData } } } };
}

test('contributed data files become absolute paths', () => {
  const extension = contributing(['./a.json', 'data/b.json', 'file:///%5Bid%5D/c.json']);
  const expected = ['/extensions/kit/a.json', '/extensions/kit/data/b.json', '/[id]/c.json'];
  assert.deepEqual(contributedCustomData(extension, 'html'), expected);
  assert.deepEqual(contributedCustomData(extension, 'css'), []);
});

test('a contribution that names no file costs only itself', () => {
  const extension = contributing([7, 'kit://data/a.json', 'b.json']);
  assert.deepEqual(contributedCustomData(extension, 'html'), ['/extensions/kit/b.json']);
  assert.deepEqual(contributedCustomData(contributing('a.json'), 'html'), []);
  assert.deepEqual(contributedCustomData({ extensionPath: '/kit', packageJSON: {} }, 'html'), []);
});

test('only what the user has changed is sent, misspelt keys included', () => {
  const defaults = { enable: true, exclude: [], aliases: {}, diagnostics: { enable: true, delay: 200 } };
  const changes = { exclude: ['old'], aliases: { '@': 'src' }, lense: false };
  const settings = { ...defaults, ...changes, diagnostics: { enable: true, delay: 0 } };
  assert.deepEqual(withoutDefaults(settings, defaults), { ...changes, diagnostics: { delay: 0 } });
  assert.equal(withoutDefaults(structuredClone(defaults), defaults), undefined);
});
