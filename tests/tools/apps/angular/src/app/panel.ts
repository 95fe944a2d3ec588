import { Component, input } from '@angular/core';

@Component({
  selector: 'app-panel',
  host: { class: 'panel' },
  template: `
    <header class="panel-header">
      <h2 class="title">{{ heading() }}</h2>
      <ng-content select="[panelAside]" />
    </header>
    <div class="panel-content"><ng-content /></div>
    <footer><ng-content select=".footnote" /></footer>
  `,
  styles: `
    :host(.panel) {
      display: block;
      border-radius: 0.5rem;
    }

    :host(.outlined) {
      border: 1px solid #d4d4d8;
    }

    .panel-header {
      display: flex;
    }

    .title {
      text-transform: uppercase;
    }

    :host-context(.dark-theme) .title {
      color: #ddd6fe;
    }

    .panel-content {
      padding: var(--panel-padding, 0);
    }

    footer ::ng-deep .footnote {
      font-style: italic;
    }

    .panel-actions {
      margin-left: auto;
    }
  `,
})
export class Panel {
  readonly heading = input.required<string>();
}
