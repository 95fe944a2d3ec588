import assert from 'node:assert/strict';
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import which from 'which';
import { editor, eventually, type Sandbox, screenFile, writeFile } from '../support';

const ADDRESS = '127.0.0.1:8137';
const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'json.schemaDownload.enable': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'typescript.validate.enable': false,
  'window.dialogStyle': 'custom',
  'editor.wordBasedSuggestions': 'off',
  'breadcrumbs.enabled': false,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.colorTheme': 'Default Dark Modern',
  'editor.minimap.enabled': false,
  'files.autoSave': 'afterDelay',
};

/** VS Code, served by code-server and driven through its own interface in Chromium. */
export class Workbench {
  page!: Page;
  private browser: Browser | undefined;
  private server: ChildProcess | undefined;
  private readonly data: string;
  private readonly flags: string[];

  constructor(private readonly sandbox: Sandbox) {
    this.data = path.join(sandbox.home, 'data');
    this.flags = ['--user-data-dir', this.data, '--extensions-dir', path.join(sandbox.home, 'extensions')];
    writeFile(path.join(this.data, 'User/settings.json'), JSON.stringify(SETTINGS));
    this.configureMachine({});
  }

  configureMachine(settings: object): void {
    writeFile(path.join(this.data, 'Machine/settings.json'), JSON.stringify(settings));
  }

  install(vsix: string): void {
    execFileSync(editor('vscode'), [...this.flags, '--install-extension', vsix], { env: this.sandbox.environment() });
  }

  async start(): Promise<void> {
    const disabled = ['telemetry', 'update-check', 'workspace-trust', 'proxy'].map((name) => `--disable-${name}`);
    this.server = spawn(editor('vscode'), [...this.flags, ...disabled, '--auth=none', `--bind-addr=${ADDRESS}`], {
      env: this.sandbox.environment(),
      stdio: 'ignore',
      // In a process group, to be ended with its children.
      detached: true,
    });
    await eventually(async () => assert.ok((await fetch(`http://${ADDRESS}/healthz`)).ok));
    this.browser = await chromium.launch({ executablePath: await which('chromium') });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 600 }, deviceScaleFactor: 1.5 });
    this.page.setDefaultTimeout(90_000);
    await this.page.goto(`http://${ADDRESS}/?folder=${encodeURIComponent(this.sandbox.project)}`);
    await this.page.locator('.explorer-folders-view').getByText('package.json').waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid === undefined || this.server.exitCode !== null) return;
    process.kill(-this.server.pid, 'SIGKILL');
    await once(this.server, 'exit');
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  /** Opens a file with the cursor after the first character of some text. */
  async open(file: string, text: string): Promise<void> {
    const { line, column } = this.sandbox.find(file, text);
    await this.quickOpen(`${file}:${line}:${column + 1}`, path.basename(file));
    await this.page.mouse.move(0, 0);
    await this.expectCursor(file, text);
  }

  async expectCursor(file: string, text: string): Promise<void> {
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: path.basename(file) }).waitFor();
    await this.see('.statusbar', `Ln ${this.sandbox.find(file, text).line},`).waitFor();
  }

  /** Applies the quick fix at the cursor whose title matches. */
  async quickFix(title: RegExp): Promise<void> {
    await eventually(async () => {
      await this.press('Escape', 'Control+.');
      await this.see('.action-widget .monaco-list-row', title).waitFor({ timeout: 5000 });
    });
    // The menu ignores clicks until the mouse has moved, so the keys choose.
    await eventually(async () => {
      await this.press('ArrowDown');
      assert.ok(await this.see('.action-widget .monaco-list-row.focused', title).isVisible());
    });
    await this.press('Enter');
  }

  /** Presses F2 at the cursor and types a name, without confirming it. */
  async startRename(name: string): Promise<void> {
    await eventually(async () => {
      await this.press('Escape', 'F2');
      await this.page.locator('.rename-input').fill(name, { timeout: 10_000 });
    });
  }

  async rename(name: string): Promise<void> {
    await this.startRename(name);
    await this.press('Enter');
  }

  /** Puts every edit on the disk, where a test can read it. */
  async saveAll(): Promise<void> {
    await this.command('File: Save All Files');
    await this.page.locator('.explorer-viewlet .dirty, .tab.dirty').first().waitFor({ state: 'detached' });
  }

  /** VS Code asks before an extension's edit goes with a file's move. */
  async acceptRefactoring(): Promise<void> {
    await this.see('.monaco-dialog-box .monaco-button', 'OK').click();
  }

  /** The text of the hover at the cursor, once it matches. */
  async hover(pattern: RegExp): Promise<string> {
    let text = '';
    await eventually(async () => {
      await this.press('Escape', 'Control+k', 'Control+i');
      text = await this.see('.monaco-hover', pattern).filter({ hasNotText: 'Loading' }).innerText({ timeout: 3000 });
    });
    return text;
  }

  /** Opens the language status of the current file, and waits until a line of it matches. */
  async languageStatus(pattern: RegExp): Promise<Locator> {
    const line = this.see('.hover-language-status', pattern);
    await eventually(async () => {
      await this.page.mouse.move(0, 0);
      await this.page.locator('[id="status.languageStatus"]').hover({ timeout: 3000 });
      await line.waitFor({ timeout: 3000 });
    });
    return line;
  }

  /** The suggestions at the cursor that match, once there is one. */
  async suggestions(label: string): Promise<string[]> {
    const rows = this.page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label });
    await eventually(async () => {
      await this.press('Escape', 'Control+Space');
      await rows.first().waitFor({ timeout: 3000 });
    });
    return rows.allInnerTexts();
  }

  /** The panel draws only the lines in view, and may clear its filter while it opens. */
  async expectInLog(filter: string, text: string | RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.locator('.panel').getByPlaceholder('Filter').fill(filter);
      await this.see('.panel .view-line', text).waitFor({ timeout: 3000 });
    });
  }

  see(selector: string, text: string | RegExp): Locator {
    return this.page.locator(selector, { hasText: text }).filter({ visible: true }).first();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: screenFile(`${name.replace(/\W+/g, '-')}.png`) });
  }

  private async quickOpen(query: string, label: string): Promise<void> {
    await eventually(async () => {
      await this.press('Escape', 'F1');
      await this.page.locator('.quick-input-box input').fill(query, { timeout: 5000 });
      await this.see('.quick-input-list .monaco-list-row', label).click({ timeout: 5000 });
    });
  }
}
