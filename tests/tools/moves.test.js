// Holds what weft-ls leaves to TypeScript in a move against the real TypeScript.

import assert from 'node:assert/strict';
import test from 'node:test';
import { editsOfTypeScript } from './browser/typescript.js';

function isRewritten(name, code) {
  const files = { [name]: code, 'a.js': 'export {};', 'a.css': '', 'a.svg': '' };
  return editsOfTypeScript(files, name, `moved/${name}`).length > 0;
}

test('TypeScript rewrites the imports of scripts in a script that moves', () => {
  assert.ok(isRewritten('b.ts', "import './a';"));
  assert.ok(isRewritten('b.ts', "import('./a');"));
  assert.ok(isRewritten('b.ts', "import a = require('./a');"));
  assert.ok(isRewritten('b.js', "require('./a');"));
});

test('TypeScript leaves every other path as it is', () => {
  const others = [
    "import './a.css';",
    "import a from './a.svg';",
    "import a from './a.js?url';",
    "require('./a');",
    "jest.mock('./a');",
    "require.resolve('./a');",
    "new URL('./a.js', import.meta.url);",
  ];
  assert.deepEqual(
    others.filter((code) => isRewritten('b.ts', code)),
    [],
  );
});
