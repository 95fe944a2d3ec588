import { commands, type ExtensionContext, extensions, window, workspace } from 'vscode';
import { registerCursorCommand } from './cursor';
import { registerDoctor } from './doctor';
import { registerLensCommands } from './lenses';
import { Server } from './server';
import { Status } from './status';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel('weft-ls', { log: true });
  const status = new Status();
  const current = new Server(context.extensionPath, log, status);
  server = current;
  context.subscriptions.push(
    log,
    status,
    registerCursorCommand(),
    ...registerLensCommands(),
    ...registerDoctor(() => current.locateProgram()),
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
