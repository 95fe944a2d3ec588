import { Component, input } from '@angular/core';

@Component({
  selector: 'app-message-body',
  template: '<article class="letter" [innerHTML]="html()"></article>',
  styles: [
    `
      .letter {
        line-height: 1.6;
      }

      .letter ::ng-deep .quoted {
        border-left: 2px solid #a1a1aa;
      }

      :host ::ng-deep .signature {
        font-family: cursive;
      }
    `,
  ],
})
export class MessageBody {
  readonly html = input.required<string>();
}
