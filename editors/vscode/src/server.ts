import { commands, type Disposable, type LogOutputChannel, languages, window, workspace } from 'vscode';
import { DidChangeConfigurationNotification, State } from 'vscode-languageclient/node';
import { Client } from './client';
import { answerConfiguration } from './configuration';
import { documentSelector, renameSelector } from './documents';
import { messageOf } from './errors';
import { invocation, locateServer } from './locate';
import { configurePlugin } from './plugin';
import { Renamer } from './rename';
import type { Status } from './status';
import { traceChannel } from './trace';

/** The one server of a window, for all its workspace folders. */
export class Server {
  private client: Client | undefined;
  private renameProvider: Disposable | undefined;
  /** How the server last crashed, since it was last started on purpose. */
  private lastCrash: string | undefined;
  private wasNeeded = false;
  /** Starts and stops take turns, so that two restarts never leave two servers. */
  private lastTurn = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: LogOutputChannel,
    private readonly status: Status,
  ) {}

  locateProgram(): Promise<string> {
    const setting = workspace.getConfiguration('weft').get<string | null>('server.path') ?? '';
    return locateServer(setting, this.extensionPath);
  }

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
      .catch((error: unknown) => void this.reportFailure('weft-ls could not start.', messageOf(error)))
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
    this.lastCrash = undefined;
    this.status.showStarting();
    const client = this.createClient(await this.locateProgram());
    this.client = client;
    try {
      await client.start();
    } catch (error) {
      // The client knows only that the connection closed.
      throw new Error((await client.howItEnded()) ?? messageOf(error));
    }
    this.renameProvider = languages.registerRenameProvider(renameSelector(), new Renamer(client));
    this.status.showRunning(client.initializeResult?.serverInfo?.version);
    client.onDidChangeState(() => this.followCrash(client));
  }

  private createClient(program: string): Client {
    this.log.info(`Starting ${program}`);
    return new Client('weft', 'weft-ls', invocation(program, process.platform), {
      documentSelector: documentSelector(),
      outputChannel: this.log,
      traceOutputChannel: traceChannel(this.log),
      // Without a handler, the client adds a message of its own to that of `reportFailure`.
      initializationFailedHandler: () => false,
      middleware: {
        workspace: {
          configuration: ({ items }) => items.map(answerConfiguration),
          // The same change may restart the server, and the client reports a message to a stopping one as an error.
          didChangeConfiguration: () => this.refreshConfiguration(),
        },
      },
    });
  }

  /** After a crash the client starts the server again by itself, or gives up. */
  private async followCrash(client: Client): Promise<void> {
    const isDown = () => client.state === State.Stopped || client.state === State.StartFailed;
    const ending = isDown() ? await client.howItEnded() : undefined;
    const wasStoppedOnPurpose = client !== this.client;
    if (wasStoppedOnPurpose) return;

    this.lastCrash = ending ?? this.lastCrash;
    const reason = this.lastCrash ?? 'The connection to the server was lost.';
    this.configurePlugin();
    if (isDown()) await this.reportFailure('weft-ls stopped.', reason);
    else if (client.isRunning()) this.status.showRecovered(reason);
    else this.status.showStarting();
  }

  private async reportFailure(summary: string, reason: string): Promise<void> {
    const message = `${summary} ${reason}`;
    this.status.showFailed(reason);
    this.log.error(message);
    const choice = await window.showErrorMessage(message, 'Open Setting', 'Try Again');
    if (choice === 'Open Setting') await commands.executeCommand('workbench.action.openSettings', 'weft.server.path');
    if (choice === 'Try Again') await this.restart();
  }
}
