import { commands, type Disposable, type LogOutputChannel, languages, window, workspace } from 'vscode';
import { DidChangeConfigurationNotification } from 'vscode-languageclient/node';
import { Client } from './client';
import { answerConfiguration } from './configuration';
import { documentSelector, renameSelector } from './documents';
import { messageOf } from './errors';
import { invocation, locateServer } from './locate';
import { configurePlugin } from './plugin';
import { Renamer } from './rename';
import { traceChannel } from './trace';

/** The one server of a window, for all its workspace folders. */
export class Server {
  private client: Client | undefined;
  private renameProvider: Disposable | undefined;
  private wasNeeded = false;
  /** Starts and stops take turns, so that two restarts never leave two servers. */
  private lastTurn = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: LogOutputChannel,
  ) {}

  /** Starts the server for the first document that it serves, so that other projects never run it. */
  async startIfNeeded(): Promise<void> {
    if (this.wasNeeded) return;
    const selector = documentSelector();
    if (workspace.textDocuments.some((document) => languages.match(selector, document) > 0)) await this.restart();
  }

  restart(): Promise<void> {
    this.wasNeeded = true;
    this.lastTurn = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.reportFailure(error))
      .then(() => this.configurePlugin());
    return this.lastTurn;
  }

  stop(): Promise<void> {
    this.lastTurn = this.lastTurn.then(async () => {
      const client = this.client;
      this.client = undefined;
      this.renameProvider?.dispose();
      await client?.dispose().catch((error: unknown) => this.log.warn(`The server did not stop cleanly: ${error}`));
    });
    return this.lastTurn;
  }

  async refreshConfiguration(): Promise<void> {
    await this.lastTurn;
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
      this.configurePlugin();
    }
  }

  /** Nothing waits for it, as it starts TypeScript's extension. */
  private configurePlugin(): void {
    configurePlugin(this.client?.isRunning() === true).catch((error: unknown) => {
      this.log.warn(`The TypeScript plugin was not configured: ${error}`);
    });
  }

  private async start(): Promise<void> {
    const setting = workspace.getConfiguration('weft').get<string | null>('server.path') ?? '';
    const program = await locateServer(setting, this.extensionPath);
    this.log.info(`Starting ${program}`);
    this.client = new Client('weft', 'weft-ls', invocation(program, process.platform), {
      documentSelector: documentSelector(),
      outputChannel: this.log,
      traceOutputChannel: traceChannel(this.log),
      middleware: {
        workspace: {
          configuration: ({ items }) => items.map(answerConfiguration),
          // The same change may restart the server, and the client reports a message to a stopping one as an error.
          didChangeConfiguration: () => this.refreshConfiguration(),
        },
      },
    });
    await this.client.start();
    this.renameProvider = languages.registerRenameProvider(renameSelector(), new Renamer(this.client));
  }

  private async reportFailure(error: unknown): Promise<void> {
    const message = `weft-ls could not start. ${messageOf(error)}`;
    this.log.error(message);
    const choice = await window.showErrorMessage(message, 'Open Setting', 'Try Again');
    if (choice === 'Open Setting') await commands.executeCommand('workbench.action.openSettings', 'weft.server.path');
    if (choice === 'Try Again') await this.restart();
  }
}
