import { homedir } from 'node:os';
import path from 'node:path';
import type { Executable } from 'vscode-languageclient/node';
import which from 'which';

/** The program that the setting names, else the extension's own, else the one on PATH. */
export async function locateServer(setting: string, extensionPath: string): Promise<string> {
  if (setting.trim()) return locateConfigured(setting.trim());
  const program = (await find(path.join(extensionPath, 'server', 'weft-ls'))) ?? (await find('weft-ls'));
  if (program) return program;
  throw new Error(
    'This build of the extension holds no server, and there is no weft-ls on PATH. ' +
      'Run "cargo install --locked --path ." in a checkout of weft-ls, or set weft.server.path.',
  );
}

async function locateConfigured(setting: string): Promise<string> {
  const name = setting.replace(/^~(?=[/\\])/, homedir);
  // A relative path would count from whichever folder VS Code was started in.
  if (!path.isAbsolute(name) && path.basename(name) !== name) {
    throw new Error(`weft.server.path is "${setting}", a relative path. Give an absolute one, or a name on PATH.`);
  }
  const program = await find(name);
  if (program) return program;
  throw new Error(`weft.server.path is "${setting}", which is not a program. Correct the setting or clear it.`);
}

function find(name: string): Promise<string | null> {
  return which(name, { nothrow: true });
}

/** On Windows npm installs a batch file, which only a shell can run. */
export function invocation(program: string, platform: NodeJS.Platform): Executable {
  const isBatchFile = platform === 'win32' && /\.(cmd|bat)$/i.test(program);
  return isBatchFile ? { command: `"${program}"`, options: { shell: true } } : { command: program };
}
