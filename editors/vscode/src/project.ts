import fs from 'node:fs';
import path from 'node:path';

/** The nearest folder above a file with a `package.json`, else the workspace folder, else the file's own. */
export function projectFolder(file: string, workspaceFolder: string | undefined): string {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    if (folder === workspaceFolder || fs.existsSync(path.join(folder, 'package.json'))) return folder;
    const isTop = folder === path.dirname(folder);
    if (isTop) return path.dirname(file);
  }
}
