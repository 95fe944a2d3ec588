import { html, LitElement } from 'lit';
import { customElement } from 'lit/decorators.js';

const clock = new URL('./clock.svg', import.meta.url).href;

@customElement('opening-hours')
export class OpeningHours extends LitElement {
  // Without a shadow root, the page's sheet styles this element.
  protected createRenderRoot() {
    return this;
  }

  render() {
    return html`<p class="hours"><img src=${clock} alt="" />Open from nine to five</p>`;
  }
}
