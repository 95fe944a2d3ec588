import type { CancellationToken, Position, RenameProvider, TextDocument, WorkspaceEdit } from 'vscode';
import { type LanguageClient, PrepareRenameRequest, RenameRequest } from 'vscode-languageclient/node';

/**
 * F2. VS Code asks its rename providers in turn, and this one comes before the built-in ones.
 *
 * The language client's own provider throws for a name that the server does not own, which stops the renames of the
 * built-in CSS and HTML servers too. This one answers `undefined`, which leaves the name to them.
 */
export class Renamer implements RenameProvider {
  constructor(private readonly client: LanguageClient) {}

  async prepareRename(document: TextDocument, position: Position, token: CancellationToken) {
    if (!this.client.isRunning()) return undefined;
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    const name = await this.client.sendRequest(PrepareRenameRequest.type, place, token);
    if (name === null || !('placeholder' in name)) return undefined;
    return { range: this.client.protocol2CodeConverter.asRange(name.range), placeholder: name.placeholder };
  }

  async provideRenameEdits(
    document: TextDocument,
    position: Position,
    newName: string,
    token: CancellationToken,
  ): Promise<WorkspaceEdit | undefined> {
    if (!this.client.isRunning()) return undefined;
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    const edit = await this.client.sendRequest(RenameRequest.type, { ...place, newName }, token);
    if (edit === null) return undefined;
    const converted = await this.client.protocol2CodeConverter.asWorkspaceEdit(edit, token);
    if (!this.client.validateWorkspaceEdit(edit)) throw new Error('A file changed during the rename. Try again.');
    return converted;
  }
}
