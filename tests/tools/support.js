import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';

export const HERE = path.dirname(fileURLToPath(import.meta.url));
export const BINARY = path.resolve(HERE, '../..', process.env.WEFT_BINARY ?? 'target/debug/weft-ls');
export const SEED = Number(process.env.WEFT_SEED ?? 1);

/** A folder that goes when the test ends, and that sees the tools installed here. */
export function scratch(test) {
  const top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'weft-tools-')));
  test.after(() => fs.rmSync(top, { recursive: true }));
  fs.symlinkSync(path.join(HERE, 'node_modules'), path.join(top, 'node_modules'));
  return top;
}

export function writeFiles(root, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
}

/** Runs `use` with a function that asks a server on `root` about a place in a file, and with the connection. */
export async function withServer(root, use) {
  const server = spawn(BINARY, [], { stdio: ['pipe', 'pipe', 'inherit'] });
  const editor = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  editor.listen();
  try {
    await editor.sendRequest('initialize', { rootUri: pathToFileURL(root).href, processId: null, capabilities: {} });
    await editor.sendNotification('initialized', {});
    const ask = (method, file, line, character, more = {}) => {
      const textDocument = { uri: pathToFileURL(path.join(root, file)).href };
      return editor.sendRequest(`textDocument/${method}`, { textDocument, position: { line, character }, ...more });
    };
    return await use(ask, editor);
  } finally {
    editor.dispose();
    server.kill();
  }
}

/** Choices that repeat for a seed. `WEFT_SEED` tries others. */
export function chooser(seed = SEED) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return {
    one: (items) => items[Math.floor(next() * items.length)],
    some: (items) => items.filter(() => next() < 0.4),
  };
}
