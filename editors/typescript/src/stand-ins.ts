// Recognises the declarations that stand in for every stylesheet, such as those of `vite/client.d.ts`.

import type * as TypeScript from 'typescript-api';
import { type Api, nodeAt, SHEET } from './syntax';

/** Whether a definition is a `declare module '*.css'`, is part of one, or is the type of the keys of one. */
export function isSheetStandIn(ts: Api, program: TypeScript.Program, definition: TypeScript.DefinitionInfo): boolean {
  const file = program.getSourceFile(definition.fileName);
  if (!file?.isDeclarationFile) return false;
  const node = nodeAt(file, definition.textSpan.start);
  const checker = program.getTypeChecker();
  const standsForSheets = (declaration: TypeScript.Node) =>
    ts.isModuleDeclaration(declaration) && declaration.name.text.startsWith('*') && SHEET.test(declaration.name.text);
  if (ts.findAncestor(node, standsForSheets)) return true;

  const signature = ts.findAncestor(node, ts.isIndexSignatureDeclaration);
  const hasTheseKeys = (module: TypeScript.Symbol) => {
    const exported = checker.tryGetMemberInModuleExports('default', module);
    const keys = exported ? checker.getIndexInfosOfType(checker.getTypeOfSymbol(exported)) : [];
    return keys.some((key) => key.declaration === signature);
  };
  const sheets = checker.getAmbientModules().filter((module) => module.declarations?.some(standsForSheets));
  return signature !== undefined && sheets.some(hasTheseKeys);
}
