import { commands, extensions, workspace } from 'vscode';
import manifest from '../package.json';

const PROVIDERS = ['aliases', 'classes', 'rtk'];

/** Tells the tsserver plugin which answers weft-ls does not give, so that TypeScript's stay. */
export async function configurePlugin(isRunning: boolean): Promise<void> {
  if (!extensions.getExtension('vscode.typescript-language-features')) return;
  const settings = workspace.getConfiguration('weft');
  const disable = isRunning && settings.get('enable') !== false ? settings.get('disable') : PROVIDERS;
  const name = manifest.contributes.typescriptServerPlugins[0]?.name;
  await commands.executeCommand('_typescript.configurePlugin', name, { disable });
}
