import { Component, ElementRef, inject, Renderer2, signal } from '@angular/core';
import { FormRow } from './form-row';

@Component({
  selector: 'app-reply-form',
  imports: [FormRow],
  template: `
    <form-row [required]="true">
      <textarea class="draft" aria-label="Reply" [style.--lines]="lines"></textarea>
    </form-row>
    <form-row>
      <input id="reply-all" type="checkbox" />
      <label for="reply-all">Reply to all</label>
    </form-row>
    <button class="button button-primary" (click)="send()">Send</button>
    <output [attr.class]="tried() ? 'complaint' : null"></output>
  `,
  styleUrl: './controls.css',
  styles: `
    .required::after {
      content: '*';
    }

    .draft {
      height: calc(var(--lines) * 1.5rem);
    }

    .invalid {
      animation: shake 0.2s 2;
    }

    #reply-all:checked + label {
      color: var(--accent);
    }

    .complaint::before {
      content: 'Write something first.';
    }

    @keyframes shake {
      50% {
        translate: 0.25rem;
      }
    }
  `,
})
export class ReplyForm {
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef);
  private readonly renderer = inject(Renderer2);
  protected readonly lines = 3;
  protected readonly tried = signal(false);

  protected send() {
    const field = this.host.nativeElement.querySelector<HTMLTextAreaElement>('.draft');
    if (field?.value === '') {
      this.renderer.addClass(field, 'invalid');
      this.tried.set(true);
    }
  }
}
