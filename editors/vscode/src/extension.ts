import { commands, type ExtensionContext, extensions, window, workspace } from 'vscode';
import { registerLensCommands } from './lenses';
import { Server } from './server';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel('weft-ls', { log: true });
  const started = new Server(context.extensionPath, log);
  server = started;
  context.subscriptions.push(
    log,
    ...registerLensCommands(),
    commands.registerCommand('weft.restart', () => started.restart()),
    commands.registerCommand('weft.showLog', () => log.show()),
    // The server itself subscribes to changes of settings.
    extensions.onDidChange(() => started.refreshConfiguration()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('weft.server')) await started.restart();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
