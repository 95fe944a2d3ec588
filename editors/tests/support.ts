import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EDITORS } from '../scripts/staging';

export const CARD = 'src/components/ProductCard.tsx';
export const SHEET = 'src/components/ProductCard.module.scss';
/** Added to the fixture. It misspells the class `price`. */
export const TYPO = 'src/components/Typo.tsx';
/** Added to the fixture. Its lens opens the file that it overrides. */
export const OVERRIDE = 'outlet/overrides/app/banner.js';

/** Added by `withTypes`. It imports a script and a sheet through an alias. */
export const ALIASED = 'src/Aliased.tsx';
export const LIST = 'src/components/ProductList.tsx';
export const CATALOGUE = 'src/store/catalogue.ts';
export const CART = 'storefront/app/pages/cart.jsx';

const PATIENCE_MS = 60_000;

export function fromProve(name: 'WEFT_BINARY' | 'WEFT_EDITORS'): string {
  return process.env[name] ?? assert.fail(`${name} is not set: run this through editors/prove`);
}

/** The program that starts an installed editor. */
export function editor(name: string): string {
  return path.join(fromProve('WEFT_EDITORS'), name, 'run');
}

/** The `node_modules` that holds the other servers. */
export function neighbours(): string {
  return path.join(fromProve('WEFT_EDITORS'), 'neighbours/node_modules');
}

/** Where to keep what an editor showed. */
export function screenFile(name: string): string {
  const folder = path.join(fromProve('WEFT_EDITORS'), 'screens');
  fs.mkdirSync(folder, { recursive: true });
  return path.join(folder, name);
}

export function writeFile(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

const scratchFolders: string[] = [];
process.on('exit', () => {
  for (const folder of scratchFolders) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** A temporary folder, removed when the process ends. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'weft-')));
  scratchFolders.push(folder);
  return folder;
}

/** A copy of the fixture, and a home folder beside it. */
export class Sandbox {
  readonly home = scratchFolder();
  /** Under a name that a URI must escape. */
  readonly project = path.join(this.home, '[id] é', 'shop');

  constructor() {
    fs.cpSync(path.join(EDITORS, '../fixtures/shop'), this.project, { recursive: true });
    this.write(TYPO, "import styles from './ProductCard.module.scss';\n\nexport const label = styles.prise;\n");
    this.write('outlet/package.json', '{ "ccExtensibility": { "extends": "template", "overridesDir": "overrides" } }');
    this.write('outlet/node_modules/template/package.json', '{ "name": "template" }');
    this.write('outlet/node_modules/template/app/banner.js', "export const banner = 'Welcome';\n");
    this.write(OVERRIDE, "export const banner = 'Sale';\n");
  }

  /** Gives TypeScript what it has in a real app: Vite's and RTK's types, and `paths` for the storefront. */
  withTypes(): this {
    fs.symlinkSync(neighbours(), path.join(this.project, 'node_modules'));
    this.write('src/vite-env.d.ts', '/// <reference types="vite/client" />\n');
    const imports = [
      "import { ProductCard } from '@/components/ProductCard';",
      "import look from '@/components/ProductCard.module.scss';",
    ];
    this.write(ALIASED, `${imports.join('\n')}\n\nexport const all = [ProductCard, look.card];\n`);
    const paths = { '@salesforce/retail-react-app/*': ['./*'] };
    this.write('storefront/jsconfig.json', JSON.stringify({ compilerOptions: { jsx: 'preserve', paths } }));
    return this;
  }

  /** An environment with none of the user's settings, and these folders first on PATH. */
  environment(...programFolders: string[]): NodeJS.ProcessEnv {
    return { HOME: this.home, LANG: 'C.UTF-8', PATH: [...programFolders, process.env.PATH].join(path.delimiter) };
  }

  read(file: string): string {
    return fs.readFileSync(path.join(this.project, file), 'utf8');
  }

  write(file: string, text: string): void {
    writeFile(path.join(this.project, file), text);
  }

  /** Where some text starts in a file, from 1. */
  find(file: string, text: string): { line: number; column: number } {
    const lines = this.read(file).split('\n');
    const index = lines.findIndex((line) => line.includes(text));
    const line = lines[index] ?? assert.fail(`${file} does not hold ${text}`);
    return { line: index + 1, column: line.indexOf(text) + 1 };
  }
}

/** Repeats a check until it passes, since an editor does not say when it is done. */
export async function eventually(check: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}
