import {
  type CancellationToken,
  commands,
  type Position,
  Range,
  type RenameProvider,
  type TextDocument,
  WorkspaceEdit,
  window,
} from 'vscode';
import {
  type ChangeAnnotation,
  type LanguageClient,
  LSPErrorCodes,
  PrepareRenameRequest,
  RenameRequest,
  ResponseError,
} from 'vscode-languageclient/node';
import { messageOf } from './errors';

const DOUBTS_SHOWN = 4;

/**
 * F2. VS Code asks its rename providers in turn, and this one comes before the built-in ones.
 *
 * - A name that the server does not own gets `undefined`, which leaves it to them. An error would stop the built-in
 *   CSS and HTML servers.
 * - A name that it owns always gets an answer, if only an empty one. After an error VS Code would silently ask the
 *   next provider, which would make half of the rename.
 *
 * The language client's own provider breaks both rules, and is gone if the server crashes while the user types.
 */
export class Renamer implements RenameProvider {
  /** Where the last F2 was, if the server owns the name there. */
  private ownedPlace: string | undefined;

  constructor(private readonly client: LanguageClient) {}

  async prepareRename(document: TextDocument, position: Position, token: CancellationToken) {
    this.ownedPlace = undefined;
    if (!this.client.isRunning()) return undefined;
    try {
      const params = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
      const name = await this.client.sendRequest(PrepareRenameRequest.type, params, token);
      if (name === null || !('placeholder' in name)) return undefined;
      this.ownedPlace = placeKey(document, position);
      return { range: this.client.protocol2CodeConverter.asRange(name.range), placeholder: name.placeholder };
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      if (isRefusal(error)) return refuseAtOnce(error, position);
      // The owner is unknown, and a fault of the server must not take F2 away from every other name.
      warn(`weft-ls could not check this name, so a rename may miss some of its uses. ${messageOf(error)}`);
      return undefined;
    }
  }

  async provideRenameEdits(document: TextDocument, position: Position, newName: string, token: CancellationToken) {
    const isOwned = this.ownedPlace === placeKey(document, position);
    try {
      const edit = await this.requestEdit(document, position, newName, token);
      if (isOwned && !edit) throw new Error('weft-ls cannot find this name now. Try again.');
      return edit;
    } catch (error) {
      if (!isOwned && !isRefusal(error)) return undefined;
      if (!token.isCancellationRequested) showReason(error);
      return new WorkspaceEdit();
    }
  }

  private async requestEdit(
    document: TextDocument,
    position: Position,
    newName: string,
    token: CancellationToken,
  ): Promise<WorkspaceEdit | undefined> {
    if (!this.client.isRunning()) throw new Error('The server stopped.');
    const params = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    const edit = await this.client.sendRequest(RenameRequest.type, { ...params, newName }, token);
    if (edit === null) return undefined;
    const converted = await this.client.protocol2CodeConverter.asWorkspaceEdit(edit, token);
    if (!this.client.validateWorkspaceEdit(edit)) throw refusal('A file changed during the rename. Try again.');
    showDoubts(Object.values(edit.changeAnnotations ?? {}));
    return converted;
  }
}

function placeKey(document: TextDocument, { line, character }: Position): string {
  return `${document.uri}:${line}:${character}`;
}

function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

function isRefusal(error: unknown): boolean {
  return error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed;
}

/** VS Code cuts a message without a button down to one line, which would hide the reason. */
function warn(message: string): void {
  // A file's name must not become a link, as `[a](command:b).css` would.
  void window.showWarningMessage(message.replaceAll('](', '] ('), 'Close');
}

/** The preview groups the edits by file, and then does not show why they need confirming. */
function showDoubts(annotations: ChangeAnnotation[]): void {
  const doubts = annotations.filter((annotation) => annotation.needsConfirmation);
  if (doubts.length === 0) return;
  const reasons = doubts.map(({ label, description }) => (description ? `${label}; ${description}` : label)).sort();
  const others = reasons.length - DOUBTS_SHOWN;
  const rest = others > 0 ? ` There are ${others} more.` : '';
  warn(`Tick the edits that you want, then press Apply. ${reasons.slice(0, DOUBTS_SHOWN).join('. ')}.${rest}`);
}

function showReason(error: unknown): void {
  warn(`Nothing was renamed. ${messageOf(error)}`);
}

/** Only a range keeps VS Code from asking the next provider, and only cancelling keeps it from opening its box. */
async function refuseAtOnce(error: unknown, position: Position): Promise<Range> {
  showReason(error);
  await commands.executeCommand('editor.cancelOperation');
  return new Range(position, position);
}
