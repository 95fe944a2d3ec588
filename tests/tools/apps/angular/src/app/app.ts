import { Component, DOCUMENT, inject, signal } from '@angular/core';
import { Emphasis } from './emphasis';
import { MESSAGES } from './message';
import { MessageBody } from './message-body';
import { MessageRow } from './message-row';
import { Panel } from './panel';
import { ReplyForm } from './reply-form';

@Component({
  selector: 'app-root',
  imports: [Emphasis, MessageBody, MessageRow, Panel, ReplyForm],
  templateUrl: './app.html',
  styleUrls: ['./controls.css', './app.css'],
})
export class App {
  private readonly document = inject(DOCUMENT);
  protected readonly messages = MESSAGES;
  protected readonly opened = signal(MESSAGES[0]);
  protected readonly dense = signal(false);
  protected readonly syncing = signal(false);

  protected switchTheme() {
    this.document.body.classList.toggle('dark-theme');
  }
}
