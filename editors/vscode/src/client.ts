import { LanguageClient, type ServerCapabilities, type StaticFeature } from 'vscode-languageclient/node';

/** Where the extension departs from what the language client does by itself. */
const ADJUSTMENTS: StaticFeature = {
  fillClientCapabilities: () => {},
  // The extension has a rename provider of its own, so the client must not register one.
  preInitialize: (server: ServerCapabilities) => {
    server.renameProvider = false;
  },
  initialize: () => {},
  clear: () => {},
  getState: () => ({ kind: 'static' }),
};

export class Client extends LanguageClient {
  protected override registerBuiltinFeatures(): void {
    super.registerBuiltinFeatures();
    this.registerFeature(ADJUSTMENTS);
  }
}
