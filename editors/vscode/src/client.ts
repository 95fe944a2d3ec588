import { setTimeout as sleep } from 'node:timers/promises';
import {
  CloseAction,
  type ErrorHandler,
  LanguageClient,
  type MessageTransports,
  type ServerCapabilities,
  type StaticFeature,
} from 'vscode-languageclient/node';
import { PLACE_CURSOR } from './cursor';
import { describeEnding } from './ending';

/** A process ends just after its connection does. One that takes longer may never end. */
const ENDING_PATIENCE_MS = 1000;

const ADJUSTMENTS: StaticFeature = {
  fillClientCapabilities: (client) => {
    client.experimental = { commands: [PLACE_CURSOR] };
  },
  // The extension has a rename provider of its own, so the client must not register one.
  preInitialize: (server: ServerCapabilities) => {
    server.renameProvider = false;
  },
  initialize: () => {},
  clear: () => {},
  getState: () => ({ kind: 'static' }),
};

/** The language client, where the extension departs from what it does by itself. */
export class Client extends LanguageClient {
  private ending: Promise<string> | undefined;

  /** How the latest process ended, or `undefined` if it has not. */
  howItEnded(): Promise<string | undefined> {
    return Promise.race([this.ending, sleep(ENDING_PATIENCE_MS, undefined)]);
  }

  /** The extension gives one message for a server that is down. The client would bury it under several of its own. */
  override error(message: string, data?: unknown, showNotification: boolean | 'force' = true): void {
    super.error(message, data, this.isRunning() && showNotification);
  }

  /** A server that crashes is started again a few times. One that cannot even start would only fail the same way. */
  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: (...details) => usual.error(...details),
      closed: async () => {
        const outcome = this.isRunning() ? await usual.closed() : { action: CloseAction.DoNotRestart };
        return { ...outcome, handled: true };
      },
    };
  }

  protected override async createMessageTransports(encoding: string): Promise<MessageTransports> {
    this.ending = undefined;
    const transports = await super.createMessageTransports(encoding);
    if (this.serverProcess) this.ending = describeEnding(this.serverProcess);
    return transports;
  }

  protected override registerBuiltinFeatures(): void {
    super.registerBuiltinFeatures();
    this.registerFeature(ADJUSTMENTS);
  }
}
