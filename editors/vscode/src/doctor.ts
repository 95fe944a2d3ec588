import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { commands, type Disposable, EventEmitter, ProgressLocation, Uri, window, workspace } from 'vscode';
import { messageOf } from './errors';
import { invocation } from './locate';
import { projectFolder } from './project';

/** A report is a read-only document of this scheme, with the project's folder as its query. */
const SCHEME = 'weft-doctor';
/** These sections of `weft` are for the extension, and change nothing that the server finds. */
const CLIENT_SECTIONS = ['server', 'trace'];

/** The command that shows `weft-ls doctor`, for users who have no `weft-ls` on their PATH. */
export function registerDoctor(locateProgram: () => Promise<string>): Disposable[] {
  const reports = new Map<string, string>();
  const changes = new EventEmitter<Uri>();

  async function showReport(): Promise<void> {
    const folder = currentProject();
    if (folder === undefined) throw new Error('Open a file or a folder first.');
    const progress = { location: ProgressLocation.Window, title: 'weft-ls doctor' };
    const output = await window.withProgress(progress, async () => runDoctor(await locateProgram(), folder));
    reports.set(folder, `Project: ${folder}\n${output}${editorSettingsNote()}`);
    const uri = Uri.from({ scheme: SCHEME, path: '/weft-ls doctor', query: folder });
    changes.fire(uri);
    await window.showTextDocument(uri);
  }

  return [
    changes,
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: (uri) => reports.get(uri.query),
    }),
    commands.registerCommand('weft.doctor', () =>
      showReport().catch((error: unknown) => {
        // Without a button, VS Code cuts the message down to one line.
        void window.showErrorMessage(`weft-ls doctor could not run. ${messageOf(error)}`, 'Close');
      }),
    ),
  ];
}

function currentProject(): string | undefined {
  const uri = window.activeTextEditor?.document.uri;
  if (uri?.scheme === SCHEME) return uri.query;
  if (uri?.scheme === 'file') return projectFolder(uri.fsPath, workspace.getWorkspaceFolder(uri)?.uri.fsPath);
  return workspace.workspaceFolders?.[0]?.uri.fsPath;
}

async function runDoctor(program: string, folder: string): Promise<string> {
  const { command, options } = invocation(program, process.platform);
  // The folder is not an argument, since a shell on Windows would split it.
  const settings = { cwd: folder, shell: options?.shell, maxBuffer: Number.POSITIVE_INFINITY };
  const { stdout, stderr } = await promisify(execFile)(command, ['doctor'], settings);
  return `${stdout}${stderr}`;
}

/** The terminal reads only the project's own settings files, so its report may differ from what the editor does. */
function editorSettingsNote(): string {
  const levels = workspace.getConfiguration().inspect<object>('weft');
  // Without a `.code-workspace` file, the workspace's settings are `.vscode/settings.json`, which it does read.
  const unread = [levels?.globalValue, workspace.workspaceFile && levels?.workspaceValue];
  const lines = unread
    .flatMap((settings) => Object.entries(settings ?? {}))
    .filter(([section]) => !CLIENT_SECTIONS.includes(section))
    .map(([section, value]) => `  weft.${section} = ${JSON.stringify(value)}\n`);
  if (lines.length === 0) return '';
  return `\nVS Code settings that this report does not read:\n${lines.join('')}`;
}
