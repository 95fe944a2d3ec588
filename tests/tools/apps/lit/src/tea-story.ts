import { css, html, LitElement } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';

@customElement('tea-story')
export class TeaStory extends LitElement {
  static styles = css`
    .origin {
      color: #0369a1;
    }
  `;

  @property() markup = '';

  render() {
    return html`<p>${unsafeHTML(this.markup)}</p>`;
  }
}
