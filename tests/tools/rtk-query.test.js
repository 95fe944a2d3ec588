// Runs small stores with the real Redux Toolkit. Each warning about RTK Query must go with a fault that really shows,
// and the corrected store must have neither.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import test from 'node:test';
import { BINARY, scratch, writeFiles } from './support.js';

const START = `
import { configureStore } from '@reduxjs/toolkit';
import { createApi } from '@reduxjs/toolkit/query';
let requests = 0;
const baseQuery = (request) => { requests += 1; return { data: request }; };
const storeOf = (api) => configureStore({ reducer: { api: api.reducer }, middleware: (usual) => usual().concat(api.middleware) });
`;

/** Loads a list, changes it, and prints how many requests were sent. With a refetch there are three. */
const refetching = (change) => `
const api = createApi({ baseQuery, tagTypes: ['Book'], endpoints: (build) => ({
  list: build.query({ query: () => 'books', providesTags: ['Book'] }),
  change: ${change},
}) });
const store = storeOf(api);
await store.dispatch(api.endpoints.list.initiate());
await store.dispatch(api.endpoints.change.initiate());
await new Promise((resolve) => setTimeout(resolve));
console.log(requests);`;

const injecting = (option) => `
const api = createApi({ baseQuery, endpoints: (build) => ({ list: build.query({ query: () => 'first' }) }) });
api.injectEndpoints({ ${option} endpoints: (build) => ({ list: build.query({ query: () => 'second' }) }) });
console.log((await storeOf(api).dispatch(api.endpoints.list.initiate())).data);`;

const tagging = (declared) => `
const api = createApi({ baseQuery, tagTypes: ['${declared}'], endpoints: (build) => ({
  list: build.query({ query: () => 'books', providesTags: ['Book'] }),
}) });
await storeOf(api).dispatch(api.endpoints.list.initiate());`;

const sharing = (second) => `
const boats = createApi({ reducerPath: 'boats', baseQuery, endpoints: (build) => ({ list: build.query({ query: () => 'boats' }) }) });
const docks = createApi({ reducerPath: '${second}', baseQuery, endpoints: (build) => ({ list: build.query({ query: () => 'docks' }) }) });
const store = configureStore({
  reducer: { [boats.reducerPath]: boats.reducer, [docks.reducerPath]: docks.reducer },
  middleware: (usual) => usual().concat(boats.middleware, docks.middleware),
});
await store.dispatch(boats.endpoints.list.initiate());
console.log((await store.dispatch(docks.endpoints.list.initiate())).data);`;

/** For each code: the wrong store and what it prints, and then the same for the corrected one. */
const MISTAKES = {
  'misplaced-tags': [
    [refetching("build.mutation({ query: () => ({ url: 'books', invalidatesTags: ['Book'] }) })"), /^2$/],
    [refetching("build.mutation({ query: () => ({ url: 'books' }), invalidatesTags: ['Book'] })"), /^3$/],
  ],
  'duplicate-endpoint': [
    [injecting(''), /^first\b.*already-existing/s],
    [injecting('overrideExisting: true,'), /^second$/],
  ],
  'unknown-tag': [
    [tagging('Novel'), /'Book' was used, but not specified/],
    [tagging('Book'), /^$/],
  ],
  'duplicate-reducer-path': [
    [sharing('boats'), /^boats\b/],
    [sharing('docks'), /^docks$/],
  ],
};

function run(context, code) {
  const root = path.join(scratch(context), 'app');
  writeFiles(root, { 'package.json': { private: true, type: 'module' }, 'store.js': `${START}${code}\nprocess.exit();` });
  const options = { cwd: root, encoding: 'utf8', env: { ...process.env, NODE_ENV: 'development' } };
  const { stdout, stderr } = spawnSync(process.execPath, ['store.js'], options);
  const reports = JSON.parse(spawnSync(BINARY, ['check', '--format', 'json'], options).stdout);
  return { printed: `${stdout}${stderr}`.trim(), codes: reports.map((report) => report.code) };
}

for (const [code, [wrong, corrected]] of Object.entries(MISTAKES)) {
  test(code, (context) => {
    for (const [[store, expected], expectedCodes] of [[wrong, [code]], [corrected, []]]) {
      const { printed, codes } = run(context, store);
      assert.match(printed, expected);
      assert.deepEqual(codes, expectedCodes);
    }
  });
}

test('a query invalidates nothing, as its hover assumes', (context) => {
  const { printed } = run(context, refetching("build.query({ query: () => 'other', invalidatesTags: ['Book'] })"));
  assert.equal(printed, '2');
});
