import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { type TestContext, test } from 'node:test';
import { EDITORS } from '../../scripts/staging';
import {
  ALIASED,
  CARD,
  editor,
  eventually,
  fromProve,
  neighbours,
  Sandbox,
  SHEET,
  screenFile,
  TYPO,
  writeFile,
} from '../support';

const DEFAULT_SERVERS = path.join(neighbours(), '.bin');

/** Helix in a terminal of its own, with the shipped configuration. */
class Helix {
  readonly sandbox = new Sandbox();
  private readonly programFolders = [path.dirname(fromProve('WEFT_BINARY'))];

  constructor(private readonly context: TestContext) {
    this.configure((languages) => languages);
  }

  configure(change: (languages: string) => string): void {
    const languages = change(fs.readFileSync(path.join(EDITORS, 'helix/languages.toml'), 'utf8'));
    // The TypeScript server would fetch the types of the fixture's dependencies.
    const offline = '[language-server.typescript-language-server.config]\ndisableAutomaticTypingAcquisition = true\n';
    writeFile(path.join(this.sandbox.home, '.config/helix/languages.toml'), `${languages}\n${offline}`);
  }

  withDefaultServers(): this {
    this.programFolders.push(DEFAULT_SERVERS);
    return this;
  }

  open(file: string, text: string): this {
    const { line, column } = this.sandbox.find(file, text);
    this.tmux('new-session', '-d', '-x', '120', '-y', '30', editor('helix'), `${file}:${line}:${column}`);
    this.context.after(() => {
      fs.writeFileSync(screenFile(`${this.context.name.replace(/\W+/g, '-')}.txt`), this.screen());
      this.tmux('kill-server');
    });
    return this;
  }

  press(...keys: string[]): void {
    this.tmux('send-keys', ...keys);
  }

  /** Presses the keys until the screen matches, since a server that is starting is not asked. */
  async expect(pattern: RegExp, ...keys: string[]): Promise<void> {
    await eventually(() => {
      const screen = this.screen();
      if (keys.length > 0 && screen.includes('NOR') && !pattern.test(screen)) this.press(...keys);
      assert.match(screen, pattern);
    });
  }

  async rename(name: string): Promise<void> {
    this.press('Space', 'r');
    await this.expect(/rename-to:/);
    this.press('C-u', name, 'Enter');
    await this.expect(new RegExp(`^\\W*\\d+ .*${name}`, 'm'));
  }

  private screen(): string {
    return this.tmux('capture-pane', '-p');
  }

  private tmux(...command: string[]): string {
    return execFileSync('tmux', ['-S', path.join(this.sandbox.home, 'tmux'), ...command], {
      cwd: this.sandbox.project,
      env: this.sandbox.environment(...this.programFolders),
      encoding: 'utf8',
    });
  }
}

/** The status line, with the cursor on the line that holds some text. */
function cursorOn(helix: Helix, file: string, text: string): RegExp {
  return new RegExp(`NOR .*${file} .* ${helix.sandbox.find(file, text).line}:\\d+`);
}

test('Helix: definition', async (context) => {
  const helix = new Helix(context).open(CARD, 'card__title');
  await helix.expect(cursorOn(helix, SHEET, '&__title'), 'g', 'd');
});

test('Helix: hover', async (context) => {
  await new Helix(context).open(CARD, 'card__title').expect(/font-size: 1\.25rem/, 'Space', 'k');
});

test('Helix: a diagnostic, beside the default server', async (context) => {
  const helix = new Helix(context).withDefaultServers().open(TYPO, 'prise');
  await helix.expect(/`prise` is not a class/);
});

test('Helix: the default server keeps its definitions', async (context) => {
  const helix = new Helix(context).withDefaultServers().open(CARD, 'Props) {');
  await helix.expect(cursorOn(helix, CARD, 'interface Props'), 'g', 'd');
});

test('Helix: an aliased name is one jump, beside the default server', async (context) => {
  const helix = new Helix(context).withDefaultServers();
  helix.sandbox.withTypes().write(ALIASED, `${helix.sandbox.read(ALIASED)}export const wrong: number = '';\n`);
  // The error shows that the default server has read the project.
  await helix.open(ALIASED, 'ProductCard, look').expect(/NOR .*● 1/);
  await helix.expect(cursorOn(helix, CARD, 'function ProductCard'), 'g', 'd');
});

test('Helix: except-features hands definition and rename to weft-ls', async (context) => {
  const helix = new Helix(context).withDefaultServers();
  helix.configure((languages) =>
    languages.replaceAll(
      '["typescript-language-server",',
      '[{ name = "typescript-language-server", except-features = ["goto-definition", "rename-symbol"] },',
    ),
  );
  // The fixture's dependencies are not installed, so the default server reports errors once it runs.
  await helix.open(CARD, 'reduced').expect(/NOR .*● \d/);
  await helix.expect(cursorOn(helix, SHEET, '&.reduced'), 'g', 'd');
  helix.press('C-o');
  await helix.expect(cursorOn(helix, CARD, 'reduced'));
  await helix.rename('discounted');
  helix.press(`:open ${SHEET}`, 'Enter');
  await helix.expect(/&\.discounted/);
});

test('Helix: rename in a stylesheet reaches the scripts, beside the default server', async (context) => {
  const helix = new Helix(context).withDefaultServers();
  // The warning shows that the server has started.
  helix.sandbox.write('weft.json', '{ "diagnostics": { "severity": { "unused-class": "warning" } } }');
  helix.sandbox.write(SHEET, `${helix.sandbox.read(SHEET)}.spare { margin: 0; }\n`);
  await helix.open(SHEET, 'reduced').expect(/NOR .*● 1/);
  await helix.rename('discounted');
  helix.press(`:open ${CARD}`, 'Enter');
  await helix.expect(/\{ discounted: onSale \}/);
});
