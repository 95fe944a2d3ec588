import { type Command, type Disposable, LanguageStatusSeverity, languages } from 'vscode';
import { documentSelector } from './documents';

const RUN_DOCTOR: Command = { title: 'Run Doctor', command: 'weft.doctor' };
const SHOW_LOG: Command = { title: 'Show Log', command: 'weft.showLog' };

/** The server's line behind the `{}` in the status bar. */
export class Status implements Disposable {
  private readonly item = languages.createLanguageStatusItem('weft.status', []);

  constructor() {
    this.item.name = 'weft-ls';
  }

  showStarting(): void {
    this.show('weft-ls is starting', undefined, LanguageStatusSeverity.Information, SHOW_LOG);
    this.item.busy = true;
  }

  showRunning(version: string | undefined): void {
    this.show('weft-ls is running', version && `Version ${version}`, LanguageStatusSeverity.Information, RUN_DOCTOR);
  }

  showRecovered(crash: string): void {
    this.show('weft-ls is running again after a crash', crash, LanguageStatusSeverity.Warning, SHOW_LOG);
  }

  showFailed(reason: string): void {
    this.show('weft-ls failed', reason, LanguageStatusSeverity.Error, SHOW_LOG);
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(text: string, detail: string | undefined, severity: LanguageStatusSeverity, command: Command): void {
    // A setting can add languages, and a change of it restarts the server.
    this.item.selector = documentSelector();
    this.item.text = text;
    this.item.detail = detail;
    this.item.severity = severity;
    this.item.command = command;
    this.item.busy = false;
  }
}
