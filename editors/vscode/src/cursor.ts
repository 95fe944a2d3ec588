import { commands, type Disposable, Range, Uri, window } from 'vscode';
import type * as lsp from 'vscode-languageclient';

/** The server sends this with a quick fix after which the user goes on typing. */
export const PLACE_CURSOR = 'weft.placeCursor';

export function registerCursorCommand(): Disposable {
  return commands.registerCommand(PLACE_CURSOR, async (target: string, { line, character }: lsp.Position) => {
    const uri = Uri.parse(target);
    // A file that is in view, maybe beside the current one, must not open a second time.
    const editors = [window.activeTextEditor, ...window.visibleTextEditors];
    const inView = editors.find((editor) => editor?.document.uri.toString() === uri.toString());
    const selection = new Range(line, character, line, character);
    await window.showTextDocument(uri, { selection, viewColumn: inView?.viewColumn });
  });
}
