import { commands, type Disposable, Location, Position, Range, Uri } from 'vscode';
import type * as lsp from 'vscode-languageclient';

type LensArguments = [uri: string, position: lsp.Position, locations: lsp.Location[]];

export function registerLensCommands(): Disposable[] {
  return [
    commands.registerCommand('weft.showReferences', (...lens: LensArguments) =>
      commands.executeCommand('editor.action.showReferences', ...convert(lens)),
    ),
    // Opens a single target, and peeks at several.
    commands.registerCommand('weft.openLocations', (...lens: LensArguments) =>
      commands.executeCommand('editor.action.goToLocations', ...convert(lens), 'peek', 'Nothing to open'),
    ),
  ];
}

/** VS Code's commands refuse plain objects. */
function convert([uri, position, locations]: LensArguments): [Uri, Position, Location[]] {
  return [Uri.parse(uri), toPosition(position), locations.map(toLocation)];
}

function toLocation({ uri, range }: lsp.Location): Location {
  return new Location(Uri.parse(uri), new Range(toPosition(range.start), toPosition(range.end)));
}

function toPosition({ line, character }: lsp.Position): Position {
  return new Position(line, character);
}
