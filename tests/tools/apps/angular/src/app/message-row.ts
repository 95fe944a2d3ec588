import { NgClass } from '@angular/common';
import { Component, computed, HostBinding, input } from '@angular/core';
import type { Message } from './message';

@Component({
  selector: 'app-message-row',
  imports: [NgClass],
  host: { '[class.selected]': 'selected()' },
  templateUrl: './message-row.html',
  styleUrl: './message-row.css',
})
export class MessageRow {
  readonly message = input.required<Message>();
  readonly selected = input(false);
  protected readonly star = computed(() => (this.message().starred ? 'star-full' : 'star-empty'));

  @HostBinding('class.is-new') get isNew() {
    return this.message().unread;
  }
}
