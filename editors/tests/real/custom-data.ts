// Custom data from the two sources that VS Code's own servers read too: a setting and an extension.

import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { type Sandbox, scratchFolder, writeFile } from '../support';

const OWNERS = ['project', 'extension'];

const tagOf = (owner: string) => ({ name: `${owner}-badge`, description: `A tag of the ${owner}` });
const propertyOf = (owner: string) => ({ name: `${owner}-weave`, description: `A property of the ${owner}` });

/** First where only weft-ls can answer, which shows that it has the data. Then where VS Code's servers do. */
export const SUBJECTS = OWNERS.flatMap((owner) => [
  { file: `${owner}.vue`, ...tagOf(owner) },
  { file: `${owner}.html`, ...propertyOf(owner) },
  { file: `${owner}.html`, ...tagOf(owner) },
  { file: `${owner}.css`, ...propertyOf(owner) },
]);

function writeData(folder: string, owner: string): void {
  writeFile(path.join(folder, 'tags.json'), JSON.stringify({ version: 1.1, tags: [tagOf(owner)] }));
  writeFile(path.join(folder, 'properties.json'), JSON.stringify({ version: 1.1, properties: [propertyOf(owner)] }));
}

export function writeProjectData(sandbox: Sandbox): void {
  writeData(sandbox.project, 'project');
  sandbox.write('.vscode/settings.json', '{ "html.customData": ["tags.json"], "css.customData": ["properties.json"] }');
  for (const owner of OWNERS) {
    const element = `<${tagOf(owner).name}></${tagOf(owner).name}>\n`;
    const rule = `p {\n  ${propertyOf(owner).name}: plain;\n}\n`;
    sandbox.write(`${owner}.vue`, `<template>\n${element}</template>\n`);
    sandbox.write(`${owner}.html`, `${element}<style>\n${rule}</style>\n`);
    sandbox.write(`${owner}.css`, rule);
  }
}

/** An extension that holds nothing but data. */
export async function packContributor(): Promise<string> {
  const cwd = scratchFolder();
  const manifest = {
    name: 'contributor',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.91.0' },
    extensionKind: ['workspace'],
    files: ['*.json'],
    contributes: { html: { customData: ['./tags.json'] }, css: { customData: ['./properties.json'] } },
  };
  writeData(cwd, 'extension');
  writeFile(path.join(cwd, 'package.json'), JSON.stringify(manifest));
  const packagePath = path.join(cwd, 'contributor.vsix');
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}
