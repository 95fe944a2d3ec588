// A server that fails where weft-ls cannot be made to: it refuses to prepare a rename in `refused.ts`, and has an
// internal error at any other rename request.

import { createMessageConnection, ErrorCodes, ResponseError } from 'vscode-jsonrpc/node';
import type { TextDocumentPositionParams } from 'vscode-languageclient';

const REQUEST_FAILED = -32803;

const connection = createMessageConnection(process.stdin, process.stdout);
connection.onRequest('initialize', () => ({
  capabilities: { renameProvider: { prepareProvider: true } },
  serverInfo: { name: 'weft-ls', version: 'faulty' },
}));
for (const method of ['textDocument/prepareRename', 'textDocument/rename']) {
  connection.onRequest(method, ({ textDocument }: TextDocumentPositionParams) =>
    textDocument.uri.endsWith('/refused.ts')
      ? new ResponseError(REQUEST_FAILED, 'This name must stay.')
      : new ResponseError(ErrorCodes.InternalError, 'Internal error'),
  );
}
connection.onRequest('shutdown', () => null);
connection.onNotification('exit', () => process.exit());
connection.listen();
