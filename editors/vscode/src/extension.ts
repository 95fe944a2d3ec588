import { commands, type ExtensionContext, extensions, window, workspace } from 'vscode';
import { registerLensCommands } from './lenses';
import { Server } from './server';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel('weft-ls', { log: true });
  const current = new Server(context.extensionPath, log);
  server = current;
  context.subscriptions.push(
    log,
    ...registerLensCommands(),
    commands.registerCommand('weft.restart', () => current.restart()),
    commands.registerCommand('weft.showLog', () => log.show()),
    workspace.onDidOpenTextDocument(() => current.startIfNeeded()),
    // The server itself subscribes to changes of settings.
    extensions.onDidChange(() => current.refreshConfiguration()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('weft.server')) await current.restart();
    }),
  );
  await current.startIfNeeded();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
