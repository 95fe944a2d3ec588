// A tsserver plugin. It drops TypeScript's definition and rename where they are noise and weft-ls has the
// real answer, so that one key gives one jump.

import type * as TypeScript from 'typescript-api';
import { isSheetStandIn } from './stand-ins';
import { type Api, nodeAt, SHEET } from './syntax';

/** The providers of weft-ls that are off, as its `disable` setting names them. */
interface Configuration {
  disable?: string[];
}

const SCRIPT = /\.[cm]?[jt]sx?$/;
const HOOK = /^use[A-Z].*(Query|Mutation)$/;

function isIn(node: TypeScript.Node | undefined, folder: string): boolean {
  return node?.getSourceFile().fileName.includes(folder) ?? false;
}

/** Tells which provider of weft-ls answers for a name. */
class Owners {
  constructor(
    private readonly ts: Api,
    private readonly checker: TypeScript.TypeChecker,
    /** The keys of `paths`. */
    private readonly aliases: string[],
  ) {}

  of(name: TypeScript.Node): string | undefined {
    if (this.isClass(name)) return 'classes';
    if (this.isHook(name) || this.isEndpoint(name)) return 'rtk';
    return this.isAsset(name) ? 'aliases' : undefined;
  }

  /** The `card` of `styles.card`, which leads to `[key: string]: string`. */
  private isClass(name: TypeScript.Node): boolean {
    const { ts } = this;
    const access = name.parent;
    const isKey =
      (ts.isPropertyAccessExpression(access) || ts.isElementAccessExpression(access)) && access.expression !== name;
    const isWritten = isKey && (ts.isPropertyAccessExpression(access) || ts.isStringLiteralLike(name));
    return isKey && isWritten && SHEET.test(this.specifierOf(access.expression)?.text ?? '');
  }

  /** A hook that RTK Query makes leads to the line that destructures it. */
  private isHook(name: TypeScript.Node): boolean {
    const { ts, checker } = this;
    if (!ts.isIdentifier(name)) return false;
    const symbol = checker.getSymbolAtLocation(name);
    const original = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const declaration = original?.valueDeclaration ?? original?.declarations?.[0];
    // weft-ls does not read an api in a package.
    if (!original || !HOOK.test(original.name) || isIn(declaration, '/node_modules/')) return false;
    const signatures = checker.getTypeAtLocation(name).getCallSignatures();
    return signatures.some((it) => isIn(it.declaration, '/@reduxjs/toolkit/'));
  }

  /** The `getBook` of `api.endpoints.getBook`, which would lead to its key a second time. */
  private isEndpoint(name: TypeScript.Node): boolean {
    const { ts, checker } = this;
    const access = name.parent;
    if (!ts.isPropertyAccessExpression(access) || access.name !== name) return false;
    if (!ts.isPropertyAccessExpression(access.expression) || access.expression.name.text !== 'endpoints') return false;
    const key = checker.getSymbolAtLocation(name)?.declarations?.[0];
    const initiate = checker.getTypeAtLocation(name).getProperty('initiate')?.declarations?.[0];
    return key !== undefined && !isIn(key, '/node_modules/') && isIn(initiate, '/@reduxjs/toolkit/');
  }

  /**
   * `'@/logo.svg'` or `'./card.css'`, and the name that it is imported under. They lead to a
   * `declare module '*.svg'`.
   */
  private isAsset(name: TypeScript.Node): boolean {
    const { ts } = this;
    const specifier = ts.isStringLiteral(name) && ts.isImportDeclaration(name.parent) ? name : this.specifierOf(name);
    if (!specifier) return false;
    if (specifier.text.startsWith('.')) return SHEET.test(specifier.text);
    const declarations = this.checker.getSymbolAtLocation(specifier)?.declarations ?? [];
    const isWildcard = declarations.some((it) => ts.isModuleDeclaration(it) && it.name.text.startsWith('*'));
    // A package's file is no alias, and weft-ls leaves it alone.
    const isListed = this.aliases.some(
      (alias) => alias !== '*' && specifier.text.startsWith(alias.replace(/\*.*/, '')),
    );
    return isWildcard && (isListed || /^(@\/|[~#$])/.test(specifier.text));
  }

  /** For a name that is the default or the whole of an import: what it is imported from. */
  private specifierOf(name: TypeScript.Node): TypeScript.StringLiteral | undefined {
    const { ts } = this;
    const declaration = ts.isIdentifier(name) ? this.checker.getSymbolAtLocation(name)?.declarations?.[0] : undefined;
    if (!declaration || !(ts.isImportClause(declaration) || ts.isNamespaceImport(declaration))) return undefined;
    const specifier = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
    return specifier && ts.isStringLiteral(specifier) ? specifier : undefined;
  }
}

export function init({ typescript: ts }: { typescript: Api }): TypeScript.server.PluginModule {
  let configuration: Configuration = {};
  return {
    onConfigurationChanged(changed: Configuration) {
      configuration = changed;
    },
    create({ languageService: service, config }) {
      configuration = { ...config, ...configuration };
      const ownerAt = (fileName: string, position: number) => {
        const program = service.getProgram();
        const file = program?.getSourceFile(fileName);
        const name = file && nodeAt(file, position);
        const aliases = Object.keys(program?.getCompilerOptions().paths ?? {});
        const owner = program && name?.parent && new Owners(ts, program.getTypeChecker(), aliases).of(name);
        return owner && !configuration.disable?.includes(owner) ? owner : undefined;
      };
      // In a component, a position may not be that of the script which a framework's plugin made of it. So there
      // a definition is judged by where it leads.
      const withoutStandIns = (file: string, definitions: readonly TypeScript.DefinitionInfo[] | undefined) => {
        const program = service.getProgram();
        const isOff = ['classes', 'aliases'].some((provider) => configuration.disable?.includes(provider));
        if (!program || isOff || SCRIPT.test(file)) return definitions;
        return definitions?.filter((definition) => !isSheetStandIn(ts, program, definition));
      };
      return {
        ...service,
        getDefinitionAtPosition(file, position, ...rest) {
          if (ownerAt(file, position)) return undefined;
          return withoutStandIns(file, service.getDefinitionAtPosition(file, position, ...rest));
        },
        getDefinitionAndBoundSpan(file, position) {
          const found = ownerAt(file, position) ? undefined : service.getDefinitionAndBoundSpan(file, position);
          return found && { ...found, definitions: withoutStandIns(file, found.definitions) };
        },
        getRenameInfo: (file, position, preferences) =>
          ownerAt(file, position) === 'classes'
            ? { canRename: false, localizedErrorMessage: 'weft-ls renames this class.' }
            : service.getRenameInfo(file, position, preferences),
      };
    },
  };
}
